#include "editor.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace notes {

std::string Editor::between(Spot from, Spot to) const {
  std::string text;
  for (std::size_t line = from.line; line < to.line; ++line) text += lines_[line].text + '\n';
  return (text + lines_[to.line].text.substr(0, to.at.offset)).substr(from.at.offset);
}

// Returns the end of the new text.
Editor::Spot Editor::splice(Spot from, Spot to, const std::string& text) {
  std::vector<Line> added{{lines_[from.line].text.substr(0, from.at.offset)}};
  for (const char byte : text) {
    if (byte == '\n') added.emplace_back();
    if (byte != '\n' && byte != '\r') added.back().text += byte;
  }
  const Spot after{from.line + added.size() - 1, {added.back().text.size()}};
  added.back().text += lines_[to.line].text.substr(to.at.offset);
  const auto at = [&](std::size_t line) {
    return lines_.begin() + static_cast<std::ptrdiff_t>(line);
  };
  lines_[from.line] = added.front();
  lines_.insert(lines_.erase(at(from.line + 1), at(to.line + 1)), added.begin() + 1, added.end());
  top_line_ = std::min(top_line_, lines_.size() - 1);
  return after;
}

void Editor::insert(const std::string& text) {
  const Spot from = std::min(anchor_, caret_);
  if (text.empty() && anchor_ == caret_) return;
  if (saved_at_ > history_.size()) saved_at_.reset();
  std::string old = selection();
  const Spot to = splice(from, std::max(anchor_, caret_), text);
  history_.push_back({from, to, std::move(old)});
  preedit_.clear();
  caret_ = to;
  move_to(to);
}

void Editor::compose(const std::string& text, std::size_t cursor) {
  if (!text.empty()) insert("");
  preedit_ = text;
  preedit_cursor_ = cursor;
  lines_[caret_.line].layout.reset();
}

void Editor::undo() {
  if (history_.empty()) return;
  compose("", 0);
  const Change change = std::move(history_.back());
  history_.pop_back();
  caret_ = splice(change.from, change.to, change.old);
  move_to(caret_);
}

void Editor::select_all() {
  move_to(end());
  anchor_ = {};
}

void Editor::set_view(Size size, double font_size) {
  view_ = size;
  font_ = font_.with_size(font_size);
  for (Line& line : lines_) line.layout.reset();
  scroll(0);
}

const Paragraph& Editor::layout(std::size_t line) {
  auto& [text, kept] = lines_[line];
  if (kept) return *kept;
  std::string shown = text;
  if (line == caret_.line) shown.insert(caret_.at.offset, preedit_);
  return kept.emplace(
      std::move(shown), font_,
      ParagraphOptions{.width = std::max(view_.width - 2.0, 1.0), .line_spacing = 1.2});
}

void Editor::scroll(double distance) {
  top_ -= distance;
  while (top_ > 0 && top_line_ > 0) top_ -= layout(--top_line_).height();
  while (top_line_ + 1 < lines_.size() && -top_ >= layout(top_line_).height())
    top_ += layout(top_line_++).height();
  top_ = std::clamp(
      top_, -layout(top_line_).lines().back().box.y - (top_line_ + 1 < lines_.size() ? 1e9 : 0),
      0.0);
}

Rect Editor::caret_box() {
  TextPosition shown = caret_.at;
  if (!preedit_.empty()) shown = {shown.offset + preedit_cursor_};
  Rect box = layout(caret_.line).caret(shown);
  box.y += caret_.line < top_line_ ? -layout(caret_.line).height() + top_ : top_;
  for (std::size_t line = top_line_; line < caret_.line && box.y < 3 * view_.height; ++line)
    box.y += layout(line).height();
  return {std::round(box.x), box.y, 1.5, box.height};
}

Editor::Spot Editor::spot_at(Point at) {
  std::size_t line = top_line_;
  at.y -= top_;
  while (at.y < 0 && line > 0) at.y += layout(--line).height();
  while (line + 1 < lines_.size() && at.y >= layout(line).height()) at.y -= layout(line++).height();
  return {line, layout(line).position_at(at)};
}

void Editor::move_to(Spot spot, bool extends) {
  if (!preedit_.empty()) compose("", 0);
  caret_ = spot;
  if (!extends) anchor_ = spot;
  column_.reset();
  // A caret that is far out of view brings its line to the top, and the rest follows from there.
  if (spot.line < top_line_ || caret_box().y >= 3 * view_.height) {
    top_line_ = spot.line;
    top_ = 0;
  }
  const Rect box = caret_box();
  scroll(std::min(box.y, std::max(box.bottom() - view_.height, 0.0)));
}

std::optional<Editor::Spot> Editor::moved_by(const std::string& key, bool by_word) {
  const auto [line, at] = caret_;
  const Paragraph& text = layout(line);
  const Paragraph::Line& row = text.lines()[text.line_of(at)];
  const auto or_beyond = [&, here = caret_](TextPosition next, bool is_forward) -> Spot {
    if (next != here.at && (next.offset != here.at.offset || !by_word)) return {here.line, next};
    if (is_forward) return here.line + 1 < lines_.size() ? Spot{here.line + 1} : here;
    return here.line > 0 ? Spot{here.line - 1, {lines_[here.line - 1].text.size()}} : here;
  };
  if (key == "left" || key == "right" || key == "backspace" || key == "delete") {
    const bool deletes = key == "backspace" || key == "delete";
    const bool is_forward = deletes ? key == "delete" : (key == "right") != row.right_to_left;
    if (by_word)
      return or_beyond({is_forward ? text.next_word(at.offset) : text.previous_word(at.offset)},
                       is_forward);
    if (!deletes)
      return or_beyond(key == "left" ? text.left_of(at) : text.right_of(at), is_forward);
    const std::size_t next =
        is_forward ? text.next_grapheme(at.offset) : text.previous_grapheme(at.offset);
    return or_beyond({next, at.affinity}, is_forward);
  }
  if (key == "home") return by_word ? Spot{} : Spot{line, {row.range.begin}};
  if (key == "end") return by_word ? end() : Spot{line, {row.range.end, Affinity::upstream}};

  const Rect box = caret_box();
  const double page = key.starts_with("page-") ? view_.height : 0;
  column_ = column_.value_or(box.x);
  if (key == "up" || key == "page-up") return spot_at({*column_, box.y - 1 - page});
  if (key == "down" || key == "page-down") return spot_at({*column_, box.bottom() + 1 + page});
  return std::nullopt;
}

void Editor::press(const std::string& key, Modifiers held) {
  if (!preedit_.empty()) return;
  if (key == "enter" || key == "tab") return insert(key == "tab" ? "\t" : "\n");
  const bool deletes = key == "backspace" || key == "delete";
  if (deletes && anchor_ != caret_) return insert("");
  const std::optional<Spot> spot = moved_by(key, held.control);
  if (!spot) return;
  const std::optional<double> column =
      key.ends_with("up") || key.ends_with("down") ? column_ : std::nullopt;
  move_to(*spot, held.shift || deletes);
  column_ = column;
  if (deletes) insert("");
}

void Editor::point(Point at, int clicks, bool extends) {
  compose("", 0);
  move_to(spot_at(at), extends);
  if (clicks < 2) return;
  const Paragraph& text = layout(caret_.line);
  const TextRange range =
      clicks == 2 ? text.word_at(caret_.at.offset) : TextRange{0, text.utf8().size()};
  anchor_.at = {range.begin};
  caret_.at = {range.end, Affinity::upstream};
}

void Editor::draw(Canvas& canvas, bool has_focus) {
  const Spot from = std::min(anchor_, caret_);
  const Spot to = std::max(anchor_, caret_);
  const Color ink = Color::rgb(0x1D2233);
  double y = top_;
  for (std::size_t line = top_line_; line < lines_.size() && y < view_.height; ++line) {
    const Paragraph& text = layout(line);
    const auto mark = [&](TextRange range, Color color, std::optional<double> height) {
      canvas.set_source(color);
      for (const Rect& box : text.selection(range)) {
        const double top = std::round(y + box.bottom() - height.value_or(box.height));
        canvas.fill_rect({box.x, top, box.width, std::round(y + box.bottom()) - top});
      }
    };
    if (from.line <= line && line <= to.line) {
      mark({line == from.line ? from.at.offset : 0,
            line == to.line ? to.at.offset : text.utf8().size()},
           Color::rgb(0xBAC8FF), std::nullopt);
    }
    if (line == caret_.line) mark({caret_.at.offset, caret_.at.offset + preedit_.size()}, ink, 2);
    canvas.set_source(ink);
    canvas.fill_paragraph(text, {0, std::round(y)});
    y += text.height();
  }
  if (has_focus) canvas.fill_rect(caret_box());
}

}  // namespace notes
