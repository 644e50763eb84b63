#pragma once

#include <array>
#include <string_view>

// The colour spaces of CSS. Conversions give the same bits on every machine.

namespace trapeze::svg {

/// A colour's coordinates in some space, in the units of CSS. Hues are in degrees.
using Coordinates = std::array<double, 3>;

struct CssSpace {
  std::string_view name;
  /// To and from CIE XYZ with a D65 white.
  Coordinates (*to_xyz)(Coordinates);
  Coordinates (*from_xyz)(Coordinates);
  /// What 100% is for each coordinate, and 0 for a hue.
  Coordinates wholes{1, 1, 1};
  /// In a space with a hue: whether a colour is so grey that its hue means nothing.
  bool (*is_grey)(Coordinates) = nullptr;
};

/// The space that CSS calls `name`, in lower case. Null if there is none.
const CssSpace* find_color_space(std::string_view name);

Coordinates convert(Coordinates color, const CssSpace& from, const CssSpace& to);

/// sRGB from a hue, and a saturation and a lightness as fractions of 1.
Coordinates hsl_to_srgb(double degrees, double saturation, double lightness);

/// sRGB's transfer function, from a channel to linear light, and its inverse.
double srgb_to_light(double channel);
double light_to_srgb(double light);

}  // namespace trapeze::svg
