#pragma once

#include "svg/math/color_spaces.h"

#include <trapeze/color.h>

#include <cstdint>
#include <optional>

namespace trapeze::svg {

/// A colour in the space that it was written in, before it is clipped to sRGB and rounded.
struct SpaceColor {
  const CssSpace* space = nullptr;
  /// One that is missing counts as 0, except that in a mixture it takes the other colour's value.
  std::array<std::optional<double>, 3> coordinates;
  double alpha = 1;

  static SpaceColor of(Color color);
  SpaceColor in(const CssSpace& other) const;
  Color rounded() const;
};

/// Which way a mixture goes around the circle of hues.
enum class HueArc : std::uint8_t { shorter, longer, increasing, decreasing };

/// The colour `share` of the way from `a` to `b`, which are in one space. Alpha is premultiplied.
SpaceColor mix(const SpaceColor& a, const SpaceColor& b, double share, HueArc arc);

}  // namespace trapeze::svg
