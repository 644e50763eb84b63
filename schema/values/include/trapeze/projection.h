#pragma once

#include <trapeze/api.h>
#include <trapeze/transform.h>

#include <optional>

namespace trapeze {

/// A map with perspective: `numerator(p) / w(p)`, where `w = wx·x + wy·y + w0`. Points where `w` is
/// not positive are behind the eye, and show nothing.
struct TRAPEZE_API Projection {
  Transform numerator;
  double wx = 0;
  double wy = 0;
  double w0 = 1;

  constexpr Projection() = default;
  /// Every affine map is one.
  constexpr Projection(const Transform& affine) : numerator(affine) {}
  constexpr Projection(const Transform& top_rows, double per_x, double per_y, double constant)
      : numerator(top_rows), wx(per_x), wy(per_y), w0(constant) {}

  /// Takes the corners of `from`, clockwise from its top left, to those of a convex quadrilateral.
  /// Nothing if either has no area.
  static std::optional<Projection> onto(const Rect& from, Point a, Point b, Point c, Point d);

  constexpr double w(Point p) const { return wx * p.x + wy * p.y + w0; }
  /// Maps a position.
  constexpr Point operator()(Point p) const { return numerator(p) / w(p); }

  constexpr bool is_affine() const { return wx == 0 && wy == 0 && w0 == 1; }
  /// Whether no member is infinite or NaN.
  constexpr bool is_finite() const {
    return numerator.is_finite() && 0 * wx + 0 * wy + 0 * w0 == 0;
  }
  /// The map back, or nothing if this one is singular.
  std::optional<Projection> inverse() const;

  /// The map that applies `inner` first.
  friend TRAPEZE_API Projection operator*(const Projection& outer, const Projection& inner);
  friend constexpr bool operator==(const Projection&, const Projection&) = default;
};

}  // namespace trapeze
