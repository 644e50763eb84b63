#pragma once

#include "filter_style.h"
#include "svg/parse/color.h"
#include "svg/parse/document.h"
#include "svg/parse/transforms.h"
#include "svg/parse/values.h"
#include "svg/parse/variables.h"
#include "svg/tree/tree.h"
#include "text_style.h"

namespace trapeze::svg {

struct InheritedStyle;

/// An address in a property that elements inherit, even those of another file.
struct Reference {
  std::string_view url;           ///< Empty for none.
  const Element* from = nullptr;  ///< The element that declares it.

  explicit operator bool() const { return !url.empty(); }
};

/// A `fill` or a `stroke` as written.
struct PaintValue {
  Reference server;
  std::optional<ColorValue> color;  ///< For when there is no server to paint with.
  /// In place of those: which paint of the context element it is.
  PaintValue InheritedStyle::*context = nullptr;
};

/// A `clip-path` as written.
struct ClipValue {
  std::string_view url;
  std::string_view shape;  ///< The text of a basic shape, which waits for the element's boxes.

  explicit operator bool() const { return !url.empty() || !shape.empty(); }
};

struct PaintOrder {
  bool stroke_first = false;
  int markers_at = 2;  ///< How many of the fill and the stroke come before them.
};

/// The properties that an element takes from its parent, unless it sets them.
struct InheritedStyle : InheritedTextStyle, InheritedFilterStyle {
  Color color;

  bool visible = true;
  Edges edges = Edges::smooth;
  Quality quality = Quality::best;
  PaintOrder paint_order;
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

  Reference start_marker;
  Reference mid_marker;
  Reference end_marker;

  std::shared_ptr<const Variables> variables;
  Point page;  ///< The drawing's size, for `vw` and its kin.
  double root_font_size = 16;
};

/// The computed properties of an element.
struct Style : InheritedStyle, OwnTextStyle, OwnFilterStyle {
  bool displayed = true;
  bool clips_overflow = false;
  double opacity = 1;
  Operator blend = Operator::over;
  bool isolated = false;
  TransformList transform;
  /// These three apply after it, the last first.
  std::pair<Length, Length> translation;
  double rotation = 0;
  Point scaling{1, 1};
  std::pair<Length, Length> transform_origin;
  bool turns_in_own_box = false;  ///< Whether that is in its bounding box, and not the viewport.
  bool stroke_scales = true;
  std::optional<std::string_view> path_data;  ///< In place of the attribute `d`.
  ClipValue clip_path;
  std::string_view mask;  ///< An address; empty for none.
  Mask::Channel mask_channel = Mask::Channel::luminance;
  ColorValue stop_color;
  double stop_opacity = 1;
  ColorValue background{Color::transparent()};  ///< Of a root, or of HTML.

  /// What this element's lengths are relative to.
  Measures measures(Point viewport) const {
    return {viewport, font_size.value, root_font_size, page};
  }
  /// `transform` and its kin, about their origin.
  Transform placement(Point viewport) const;
  /// The same where the origin and percentages count in a box.
  Transform placement_in(const Rect& box) const;
};

/// The style of `element` as a child of an element with the style `parent`.
Style compute_style(const Element& element, const Style& parent, Document& document);

/// Its style where it stands in the document, whoever refers to it.
Style style_in_place(const Element& element, Document& document);

}  // namespace trapeze::svg
