#pragma once

#include <trapeze/trapeze.h>

#include <compare>
#include <optional>
#include <string>
#include <vector>

namespace notes {

using namespace trapeze;

/// A text with a caret, a selection and a history. Each line of it is a `Paragraph`, which is laid
/// out only when it comes into view, so the length of the text costs nothing.
class Editor {
 public:
  explicit Editor(const std::string& text) { splice({}, {}, text); }

  std::string text() const { return between({}, end()); }
  std::string selection() const {
    return between(std::min(anchor_, caret_), std::max(anchor_, caret_));
  }
  bool is_changed() const { return saved_at_ != history_.size(); }
  void mark_saved() { saved_at_ = history_.size(); }

  void set_view(Size size, double font_size);
  void draw(Canvas& canvas, bool has_focus);
  /// In the view.
  Rect caret_box();

  /// Each replaces the selection.
  void insert(const std::string& text);
  void compose(const std::string& text, std::size_t cursor);
  void undo();
  void select_all();
  /// Keys that move the caret or delete.
  void press(const std::string& key, Modifiers held);
  /// Two clicks select a word, and three a line.
  void point(Point at, int clicks, bool extends);
  void scroll(double distance);

 private:
  struct Spot {
    std::size_t line = 0;
    TextPosition at;

    friend bool operator==(Spot a, Spot b) {
      return a.line == b.line && a.at.offset == b.at.offset;
    }
    friend std::strong_ordering operator<=>(Spot a, Spot b) {
      return std::pair(a.line, a.at.offset) <=> std::pair(b.line, b.at.offset);
    }
  };
  struct Line {
    std::string text;
    std::optional<Paragraph> layout;
  };
  struct Change {
    Spot from;
    Spot to;
    std::string old;
  };

  Spot end() const { return {lines_.size() - 1, {lines_.back().text.size()}}; }
  std::string between(Spot from, Spot to) const;
  Spot splice(Spot from, Spot to, const std::string& text);
  const Paragraph& layout(std::size_t line);
  Spot spot_at(Point at);
  std::optional<Spot> moved_by(const std::string& key, bool by_word);
  void move_to(Spot spot, bool extends = false);

  std::vector<Line> lines_{1};
  Spot caret_;
  Spot anchor_;
  std::optional<double> column_;  // That moves up and down keep to.
  std::string preedit_;           // It shows at the caret, and is no part of the text.
  std::size_t preedit_cursor_ = 0;
  std::vector<Change> history_;
  std::optional<std::size_t> saved_at_ = 0;

  Font font_{"sans-serif", 16};
  Size view_;
  std::size_t top_line_ = 0;
  double top_ = 0;  // Where that line starts, at or above the top of the view.
};

}  // namespace notes
