#pragma once

#include <trapeze/api.h>
#include <trapeze/color.h>
#include <trapeze/text.h>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace trapeze {

/// Where a line lies within the width of its paragraph.
enum class TextAlign : std::uint8_t {
  start,  ///< Left in left-to-right text, and right in right-to-left text.
  end,
  left,
  center,
  right,
  justify,  ///< As `start`, but the spaces of a wrapped line widen until it fills the width.
};

/// How text is broken into lines, and how those are placed.
struct ParagraphOptions {
  /// Lines wrap to fit it. If it is infinite they do not, and they align within the longest.
  double width = std::numeric_limits<double>::infinity();
  TextAlign align = TextAlign::start;
  /// Multiplies the height of each line.
  double line_spacing = 1;
  /// The distance between tab stops. Zero stands for eight spaces of the first font.
  double tab_width = 0;
  /// Text beyond this many lines is left out. Zero stands for any number.
  std::size_t max_lines = 0;
  /// Ends the last line if text is left out.
  std::string ellipsis = "\xE2\x80\xA6";
  /// Whether a word that is too long for a line is cut. Otherwise it runs over.
  bool cuts_words = true;
};

/// A part of a paragraph that has a font, a colour or options of its own.
struct ParagraphSpan {
  std::string utf8;
  Font font;
  std::optional<Color> color;  ///< Without one, it is drawn with the canvas's source.
  TextOptions options;
};

/// The bytes with `begin <= offset < end`.
struct TextRange {
  std::size_t begin = 0;
  std::size_t end = 0;

  friend constexpr bool operator==(TextRange, TextRange) = default;
};

/// The character that a caret stays beside, where a wrap or a change of direction parts the two.
enum class Affinity : std::uint8_t {
  downstream,  ///< The one after its offset.
  upstream,    ///< The one before.
};

/// A place for a caret. A paragraph returns `upstream` only where that is a different place.
struct TextPosition {
  std::size_t offset = 0;  ///< In bytes.
  Affinity affinity = Affinity::downstream;

  friend constexpr bool operator==(TextPosition, TextPosition) = default;
};

/// Text that is wrapped into lines, with the geometry that an editor needs. Coordinates start from
/// its top left corner. It is immutable, cheap to copy, and safe to use from several threads.
///
/// A grapheme is what a reader takes for one character, such as a letter with its accents. An
/// offset inside one stands for its start. An offset past the end of the text, or a coordinate
/// that is NaN, throws an `Error`.
class TRAPEZE_API Paragraph {
 public:
  /// One row of the text.
  struct Line {
    TextRange range;  ///< With the spaces at its end, but without a line break.
    Rect box;         ///< As high as the line, and without spaces that hang beyond its end.
    double baseline = 0;
    bool right_to_left = false;  ///< The direction that orders its runs.
  };

  /// Glyphs of one line and one span, to draw from `origin`.
  struct Piece {
    Text text;
    Point origin;
    std::optional<Color> color;
    std::size_t span = 0;  ///< Its index among the spans.
    std::size_t line = 0;
  };

  /// Lays out a string. A byte that is not UTF-8 counts as U+FFFD. Throws an `Error` for a bad
  /// option, and for vertical writing.
  Paragraph(std::string utf8, const Font& font, const ParagraphOptions& options = {},
            const TextOptions& text_options = {});
  /// Lays out one or more spans as one string. The direction of the first holds for all.
  explicit Paragraph(std::span<const ParagraphSpan> spans, const ParagraphOptions& options = {});

  /// The text of all the spans, to which offsets refer.
  const std::string& utf8() const;
  /// The width of the longest line, and the height of all lines.
  double width() const;
  double height() const;
  /// From the top down. Even an empty text has one.
  std::span<const Line> lines() const;
  /// Whether `max_lines` left text out. Positions in that text lie at the end of the last line.
  bool is_truncated() const;
  /// All that is drawn, line by line and from left to right.
  std::span<const Piece> pieces() const;

  /// The index of the line that has the caret.
  std::size_t line_of(TextPosition position) const;
  /// A rectangle of no width, as high as that line.
  Rect caret(TextPosition position) const;
  /// The position whose caret is nearest, on the nearest line.
  TextPosition position_at(Point point) const;
  /// Rectangles around the graphemes of a range, whose ends may come in either order. They are as
  /// high as their lines, in the order of `pieces()`, and do not overlap.
  std::vector<Rect> selection(TextRange range) const;

  /// One grapheme to that side on the screen, and from the edge of a line on to the next or the
  /// previous one. Where there is none they return `position`.
  TextPosition left_of(TextPosition position) const;
  TextPosition right_of(TextPosition position) const;

  /// The nearest boundary of a grapheme after or before `offset`, or else that end of the text.
  std::size_t next_grapheme(std::size_t offset) const;
  std::size_t previous_grapheme(std::size_t offset) const;
  /// The nearest end of a word after `offset`, or start of one before it, or else that end of the
  /// text. A punctuation mark counts as a word, and white space does not.
  std::size_t next_word(std::size_t offset) const;
  std::size_t previous_word(std::size_t offset) const;
  /// The word or the white space that holds `offset`. At the end of the text, the last one.
  TextRange word_at(std::size_t offset) const;

 private:
  struct TRAPEZE_LOCAL Layout;
  std::shared_ptr<const Layout> layout_;
};

}  // namespace trapeze
