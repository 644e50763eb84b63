#pragma once

#include "svg/parse/color.h"
#include "svg/parse/values.h"
#include "svg/tree/filters.h"

#include <trapeze/image_filter.h>

#include <variant>

namespace trapeze::svg {

/// `blur()`.
struct BlurFunction {
  Length deviation;
};

/// `drop-shadow()`.
struct ShadowFunction {
  ColorValue color{.pending = "currentColor"};
  Length x;
  Length y;
  Length deviation;
};

/// A list of shadows, as `text-shadow` has them. Each `deviation` is twice what it is in a filter.
std::optional<std::vector<ShadowFunction>> read_shadows(Scanner& scanner);

/// One item of the `filter` property: an address, or a function. Most functions are a matrix.
using FilterValue = std::variant<std::string_view, ColorMatrix, BlurFunction, ShadowFunction>;

/// The properties of filters that an element takes from its parent, unless it sets them.
struct InheritedFilterStyle {
  ColorSpace filter_space = ColorSpace::linear;
};

/// Those that it does not.
struct OwnFilterStyle {
  std::vector<FilterValue> filters;
  bool starts_backdrop = false;  ///< `enable-background: new`.
  ColorValue flood_color;
  double flood_opacity = 1;
  ColorValue lighting_color{Color::rgb(0xFFFFFF)};
};

}  // namespace trapeze::svg
