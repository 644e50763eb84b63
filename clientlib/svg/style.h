#pragma once

#include "color.h"
#include "document.h"
#include "filters/filter_style.h"
#include "text/text_style.h"
#include "tree.h"
#include "values.h"

namespace trapeze::svg {

/// A `fill` or a `stroke` as written.
struct PaintValue {
  std::string_view url;             ///< Of a paint server; empty for none.
  std::optional<ColorValue> color;  ///< For when there is no server to paint with.
};

/// The properties that an element takes from its parent, unless it sets them.
struct InheritedStyle : InheritedTextStyle, InheritedFilterStyle {
  Color color;

  bool visible = true;
  Edges edges = Edges::smooth;
  Quality quality = Quality::best;
  bool stroke_first = false;
  FillRule clip_rule = FillRule::nonzero;

  PaintValue fill{.color = ColorValue{}};
  double fill_opacity = 1;
  FillRule fill_rule = FillRule::nonzero;

  PaintValue stroke;
  double stroke_opacity = 1;
  Length stroke_width{1};
  Cap cap = Cap::butt;
  Join join = Join::miter;
  double miter_limit = 4;
  std::vector<Length> dashes;
  Length dash_offset;
};

/// The computed properties of an element.
struct Style : InheritedStyle, OwnTextStyle, OwnFilterStyle {
  bool displayed = true;
  bool clips_overflow = true;
  double opacity = 1;
  Operator blend = Operator::over;
  bool isolated = false;
  Transform transform;
  std::pair<Length, Length> transform_origin;
  std::string_view clip_path;  ///< An address; empty for none.
  std::string_view mask;       ///< The same.
  Mask::Channel mask_channel = Mask::Channel::luminance;
  ColorValue stop_color;
  double stop_opacity = 1;

  /// What this element's lengths are relative to.
  Measures measures(Point viewport) const { return {viewport, font_size.value}; }
  /// `transform`, about its origin.
  Transform placement(Point viewport) const;
};

/// The style of `element` as a child of an element with the style `parent`.
Style compute_style(const Element& element, const Style& parent, Document& document);

/// Its style where it stands in the document, whoever refers to it.
Style style_in_place(const Element& element, Document& document);

}  // namespace trapeze::svg
