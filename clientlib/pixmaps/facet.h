#pragma once

#include <trapeze/control_points.h>

#include <array>
#include <optional>
#include <span>
#include <vector>

namespace trapeze::shading {

/// A flat piece of what is shaded, over which three control points decide every value.
///
/// Its own coordinates have those at (0, 0), (1, 0) and (0, 1). Values are linear in them, and one
/// projection takes them to pixels, which is all there is to correcting for perspective.
struct Facet {
  /// A ramp has its first point again as the third, a quarter turn from the second.
  std::array<std::size_t, 3> points;
  Projection to_pixels;
  Projection from_pixels;
  std::vector<Trapezoid> shape;  ///< In the target's pixels.

  /// At the centre of a pixel. Nothing beyond the horizon.
  std::optional<Weights> weights_at(Offset pixel) const;

  /// `source`, moved so that its points `a`, `b` and `c` lie at the three control points.
  Source place(const Source& source, Point a, Point b, Point c) const;
};

/// Those that have any area once `transform` maps them. Throws an `Error` for bad control points.
std::vector<Facet> facets_of(std::span<const Location> points, const Cover& cover,
                             const Transform& transform);

}  // namespace trapeze::shading
