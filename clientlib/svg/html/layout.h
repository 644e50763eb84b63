#pragma once

#include "boxes.h"

#include <unordered_map>

namespace trapeze::svg::html {

/// Something to paint, in the style of a part.
struct Fragment {
  enum class Kind : std::uint8_t { box, background, text, bullet };

  Kind kind = Kind::box;
  const Part* part = nullptr;
  /// From the corner of the fragment around it. That of a text is its baseline, with no height.
  Rect rect;
  std::optional<Text> text{};
  double text_x = 0;  ///< Of the text's origin, from the left of `rect`.
  /// A span that is cut by the end of a line has no border there.
  bool has_left = true;
  bool has_right = true;
  std::vector<Fragment> children{};
};

/// Vertical margins that touch, and so overlap.
struct Margins {
  double most = 0;
  double least = 0;

  static Margins of(double margin) { return {std::max(margin, 0.0), std::min(margin, 0.0)}; }
  double width() const { return most + least; }
  Margins with(Margins other) const {
    return {std::max(most, other.most), std::min(least, other.least)};
  }
};

/// The inside of a box, once it is laid out.
struct Contents {
  std::vector<Fragment> fragments;
  double height = 0;
  std::optional<double> first_baseline;
  std::optional<double> last_baseline;
  /// Those of its first and last child, where they reach out of the box.
  Margins above;
  Margins below;

  /// Adds a box with its corner at a point.
  void add(struct Block block, Point corner);
};

/// A box that is laid out, with its corner at the origin.
struct Block {
  Fragment fragment;
  std::optional<double> first_baseline;
  std::optional<double> last_baseline;
  Margins above;
  Margins below;

  double outer_height() const { return above.width() + fragment.rect.height + below.width(); }
  /// A flex box hands the room, or the lack of it, to its items.
  void heighten(double more);
};

/// The room inside a box.
struct Room {
  double width = 0;
  std::optional<double> height;  ///< Unless the contents decide it.
};

/// The width with every line wrapped as early as it can be, and with none wrapped.
struct Widths {
  double least = 0;
  double most = 0;

  double fitted_to(double room) const { return std::max(least, std::min(most, room)); }
};

/// Where a cell lies in its table.
struct Slot {
  const Part* cell;
  std::size_t row;
  std::size_t column;
  std::size_t rows;
  std::size_t columns;
};

/// What a column of a table asks for.
struct Column {
  Widths widths;
  std::optional<double> fixed;  ///< A width in pixels.
  double share = 0;             ///< Or a part of the table's.
};

/// Gives boxes their sizes and places. Each is measured once and laid out once, so the time is
/// linear. `blocks.cpp` has the box model, and `lines.cpp`, `flex.cpp` and `tables.cpp` the
/// insides.
class Layout {
 public:
  /// The root, in a rectangle of that size.
  Fragment lay_out(const Part& root, Point size);

 private:
  /// These three count a box's border and padding, and not its margins.
  Widths widths_of(const Part& part);
  double width_in(const Part& part, double room, bool shrinks);
  Block lay_out(const Part& part, double width, const Room& outer, bool is_in_flow = false);
  Widths outer_widths_of(const Part& part);

  Widths measure_contents(const Part& part);
  Widths measure_lines(const Part& part);
  Widths measure_flex(const Part& part);
  Widths measure_table(const Part& part);
  std::vector<Column> measure_columns(const Part& table, std::span<const Slot> slots);

  Contents set_blocks(const Part& part, const Room& room, bool opens_above, bool opens_below);
  Contents set_lines(const Part& part, const Room& room);
  Contents set_flex_row(const Part& part, const Room& room);
  Contents set_flex_column(const Part& part, const Room& room);
  Contents set_table(const Part& part, const Room& room);

  std::unordered_map<const Part*, Widths> contents_widths_;
};

/// Widths that sum to `room`, if that is between their least and their most: each gets its least,
/// and the same share of the rest of its most.
std::vector<double> share_out(std::span<const Widths> items, double room);

/// The marker of an item in a list, beside the left edge of its content and on a baseline.
std::optional<Fragment> list_marker(const Part& item, Point start);

}  // namespace trapeze::svg::html
