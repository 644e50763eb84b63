#pragma once

#include <trapeze/geometry.h>
#include <trapeze/projection.h>

#include <cstdint>
#include <cstdlib>
#include <limits>

namespace trapeze::compositor {

/// Holds a product of two positions.
__extension__ using Wide = __int128;

/// The position of a pixel that shows nothing.
inline constexpr std::int64_t kNowhere = std::numeric_limits<std::int64_t>::min();

/// A linear function of a point: `dot(gradient, point) + constant`.
struct Plane {
  Point gradient;
  double constant = 0;

  /// The plane that has `value` at `origin`.
  static Plane through(Point origin, Point gradient, double value = 0) {
    return {gradient, value - dot(gradient, origin)};
  }
};

/// A linear function of a pixel, in 32.32 fixed point.
struct LinearForm {
  std::int64_t per_x = 0;
  std::int64_t per_y = 0;
  std::int64_t origin = 0;  ///< At the centre of pixel (0, 0).

  std::int64_t at(int x, int y) const { return origin + per_x * x + per_y * y; }
};

/// A plane over the target's pixels, in integers. This is where floating point ends: every position
/// in an image or a gradient is a ramp's value, and so the same on every back end.
struct Ramp {
  /// Without perspective, its origin includes the half that rounds `at`.
  LinearForm form;
  bool has_perspective = false;
  LinearForm divisor;

  /// A plane of the content's space, as the target's pixels see it through `to_content`.
  static Ramp of(const Plane& plane, const Projection& to_content);

  /// The value at a pixel's centre, to the nearest 16.16 fixed point. `kNowhere` behind the eye.
  std::int64_t at(int x, int y) const {
    return has_perspective ? divide(x, y) : form.at(x, y) >> 16;
  }

  /// At least the largest magnitude of `at` in a box. Unbounded if that is not all well in front of
  /// the eye.
  std::int64_t peak(const Box& box) const {
    if (has_perspective) return peak_in_perspective(box);
    const std::int64_t middle = (at(box.left, box.top) + at(box.right, box.bottom)) >> 1;
    const std::int64_t range =
        std::abs(form.per_x) * box.width() + std::abs(form.per_y) * box.height();
    return std::abs(middle) + (range >> 17) + 3;
  }

  /// This ramp plus a whole number, exactly.
  Ramp plus(int amount) const;

 private:
  std::int64_t divide(int x, int y) const;
  std::int64_t peak_in_perspective(const Box& box) const;
};

}  // namespace trapeze::compositor
