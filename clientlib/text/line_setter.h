#pragma once

#include "boundaries.h"
#include "shaping.h"

namespace trapeze::text {

/// The room that one grapheme takes on a line. A ligature's is shared evenly among its graphemes.
struct Cell {
  std::uint32_t grapheme;
  bool right_to_left;
  double left;
  double right;
};

/// A hyphen or an ellipsis, which follows a line's characters but is none of them.
struct Suffix {
  Text text;
  std::uint32_t span;
  bool ends_word;  ///< If so it takes the word's direction, and otherwise the line's.
};

/// Some graphemes, shaped as a line of their own.
struct SetLine {
  std::size_t begin = 0;  ///< Among the graphemes.
  std::size_t end = 0;
  std::size_t hanging_start = 0;  ///< The first character of the spaces at its end.
  bool right_to_left = false;
  std::optional<Suffix> suffix;
  std::vector<Item> items;  ///< From left to right. One of no length stands for the suffix.
  /// One for each item. Each glyph's position is from the pen, so advances are free to change.
  std::vector<GlyphRun> runs;
  double width = 0;    ///< Without the spaces at its end.
  double hanging = 0;  ///< The width of those.
};

/// Shapes any stretch of a paragraph as a line. Directions, scripts and fonts are resolved once for
/// the whole text, so they do not depend on where it wraps.
class LineSetter {
 public:
  LineSetter(const Characters& characters, const Boundaries& boundaries, double tab_width);

  const Characters& characters() const { return characters_; }
  std::span<const Grapheme> graphemes() const { return boundaries_.graphemes; }
  /// The index of the span that a grapheme starts in.
  std::uint32_t span_of(std::size_t grapheme) const;

  /// Roughly where the pen gets from `x` by a grapheme: by its width in the unwrapped text.
  double estimate(double x, std::size_t grapheme) const;
  /// The graphemes from `begin` up to `end`, of which none ends a line.
  SetLine set(std::size_t begin, std::size_t end, std::optional<Suffix> suffix = {});
  /// Widens the spaces of a line until it has that width, unless it has tabs.
  void justify(SetLine& line, double width) const;
  /// Appends the cells of a run that starts at `x`.
  void add_cells(const Item& item, const GlyphRun& run, double x, std::vector<Cell>& cells) const;

 private:
  void itemize_paragraph(std::size_t begin, std::size_t end);
  void add_items(std::size_t first, std::size_t last, std::vector<Item>& items) const;
  void shape(SetLine& line);
  void measure(SetLine& line) const;
  bool is_tab(const Item& item) const;
  double next_tab_stop(double x) const;

  const Characters& characters_;
  const Boundaries& boundaries_;
  double tab_width_;
  Shaper shaper_;
  std::vector<Item> items_;          // In logical order. Each tab has its own.
  std::vector<bool> right_to_left_;  // For each grapheme, the direction of its paragraph.
  std::vector<double> widths_;       // Of each grapheme.
};

}  // namespace trapeze::text
