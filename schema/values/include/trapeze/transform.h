#pragma once

#include <trapeze/api.h>
#include <trapeze/geometry.h>

#include <optional>

namespace trapeze {

/// An affine map: `x' = xx·x + xy·y + x0` and `y' = yx·x + yy·y + y0`.
/// The members are in the order of SVG's `matrix(a b c d e f)`.
struct TRAPEZE_API Transform {
  double xx = 1;
  double yx = 0;
  double xy = 0;
  double yy = 1;
  double x0 = 0;
  double y0 = 0;

  static constexpr Transform translation(double x, double y) { return {1, 0, 0, 1, x, y}; }
  static constexpr Transform scaling(double x, double y) { return {x, 0, 0, y, 0, 0}; }
  /// Turns clockwise on the screen. Quarter turns are exact, and every machine gets the same bits.
  static Transform rotation(double degrees);
  /// Slants the y axis by `x_degrees` and the x axis by `y_degrees`.
  static Transform skew(double x_degrees, double y_degrees);

  /// Maps a position.
  constexpr Point operator()(Point p) const {
    return {xx * p.x + xy * p.y + x0, yx * p.x + yy * p.y + y0};
  }
  /// Maps a displacement, which translation leaves alone.
  constexpr Point map_vector(Point v) const { return {xx * v.x + xy * v.y, yx * v.x + yy * v.y}; }
  /// The smallest upright rectangle around the image of `rect`.
  Rect map_bounds(const Rect& rect) const;

  constexpr double determinant() const { return xx * yy - xy * yx; }
  /// The most that any length is stretched.
  double largest_scale() const;
  /// Whether no member is infinite or NaN.
  constexpr bool is_finite() const {
    // Zero times any finite number is zero, and times any other NaN.
    return (0 * xx + 0 * yx) + (0 * xy + 0 * yy) + (0 * x0 + 0 * y0) == 0;
  }
  /// The map back, or nothing if this one is singular.
  std::optional<Transform> inverse() const;

  /// The map that applies `inner` first: `(outer * inner)(p) == outer(inner(p))`.
  friend constexpr Transform operator*(const Transform& outer, const Transform& inner) {
    const Point x_axis = outer.map_vector({inner.xx, inner.yx});
    const Point y_axis = outer.map_vector({inner.xy, inner.yy});
    const Point origin = outer({inner.x0, inner.y0});
    return {x_axis.x, x_axis.y, y_axis.x, y_axis.y, origin.x, origin.y};
  }
  friend constexpr bool operator==(const Transform&, const Transform&) = default;
};

}  // namespace trapeze
