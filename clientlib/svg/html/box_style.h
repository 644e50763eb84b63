#pragma once

#include "svg/style/style.h"

#include <array>

namespace trapeze::svg::html {

/// Indices of what a box has on each side, in the order of CSS.
enum Side : std::uint8_t { top, right, bottom, left };

/// How a box lays out what is inside it. A `span` has no box, and its text joins the lines around.
/// A `group` of rows or columns has none either.
enum class Inside : std::uint8_t { span, flow, flex, table, group, column, row, cell };

struct Display {
  Inside inside = Inside::span;
  bool is_in_line = true;
  bool has_marker = false;
};

/// Where spare room goes.
enum class Align : std::uint8_t { stretch, start, center, end, baseline, between, around, evenly };

struct VerticalAlign {
  enum class Kind : std::uint8_t { baseline, sub, super, middle, top, bottom };

  Kind kind = Kind::baseline;
  Length rise;
};

struct Border {
  enum class Line : std::uint8_t { none, solid, dashed, dotted };

  Line line = Line::none;
  Length width{3};
  ColorValue color{.pending = "currentColor"};
};

/// Nothing for `auto` or `none`.
using AutoLength = std::optional<Length>;

/// The properties that only HTML has, and that are not inherited.
struct BoxStyle {
  Display display;
  AutoLength width;
  AutoLength height;
  AutoLength min_width;
  AutoLength min_height;
  AutoLength max_width;
  AutoLength max_height;
  bool fits_content = false;
  bool sizes_border = false;
  bool clips = false;
  std::array<AutoLength, 4> margin{Length{}, Length{}, Length{}, Length{}};
  std::array<Length, 4> padding;
  std::array<Border, 4> border;
  Length radius;
  VerticalAlign vertical_align;

  bool is_column = false;
  Align justify = Align::start;
  Align align_items = Align::stretch;
  std::optional<Align> align_self;
  double grow = 0;
  AutoLength basis;
  /// Between the items of a flex box, or around the cells of a table.
  Length row_gap;
  Length column_gap;

  bool joins_borders = false;
  bool has_fixed_columns = false;
  int column_span = 1;
  int row_span = 1;

  /// The first thing that it asks for and that would lay it out in a way that is not supported.
  std::string unsupported;
};

/// `style` is the element's own. A value that only changes its look, and is not supported, gets a
/// warning.
BoxStyle box_style_of(const Element& element, const Style& style, Document& document);

}  // namespace trapeze::svg::html
