#pragma once

#include <trapeze/geometry.h>
#include <trapeze/transform.h>

#include <cstdint>

namespace trapeze::compositor {

/// A linear function of a point: `dot(gradient, point) + constant`.
struct Plane {
  Point gradient;
  double constant = 0;

  /// The plane that is zero at `origin`.
  static Plane through(Point origin, Point gradient) { return {gradient, -dot(gradient, origin)}; }
};

/// A plane over the target's pixels, in integers. This is where floating point ends: every position
/// in an image or a gradient is a ramp's value, and so the same on every back end.
struct Ramp {
  std::int64_t per_x = 0;  ///< These three are 32.32 fixed point.
  std::int64_t per_y = 0;
  std::int64_t origin = 0;  ///< At the centre of pixel (0, 0), plus the half that rounds `at`.

  /// A plane of the content's space, as the target's pixels see it through `to_content`.
  static Ramp of(const Plane& plane, const Transform& to_content);

  /// The value at a pixel's centre, in 16.16 fixed point.
  std::int64_t at(int x, int y) const { return (origin + per_x * x + per_y * y) >> 16; }

  /// The largest magnitude of `at` in a box.
  std::int64_t peak(const Box& box) const;
};

}  // namespace trapeze::compositor
