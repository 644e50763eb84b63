#include <trapeze/projection.h>

#include <array>
#include <cmath>

namespace trapeze {
namespace {

using Matrix = std::array<std::array<double, 3>, 3>;

Matrix matrix_of(const Projection& map) {
  const Transform& top = map.numerator;
  return {{{top.xx, top.xy, top.x0}, {top.yx, top.yy, top.y0}, {map.wx, map.wy, map.w0}}};
}

/// The projection whose matrix has `entry(row, column)`.
template <typename Entry>
Projection projection_of(Entry entry) {
  return {{entry(0, 0), entry(1, 0), entry(0, 1), entry(1, 1), entry(0, 2), entry(1, 2)},
          entry(2, 0),
          entry(2, 1),
          entry(2, 2)};
}

}  // namespace

std::optional<Projection> Projection::onto(const Rect& from, Point a, Point b, Point c, Point d) {
  // From the unit square first. How far the shape is from a parallelogram sets the perspective.
  const Point warp = (a - b) + (c - d);
  const double area = cross(b - c, d - c);
  const double per_x = cross(warp, d - c) / area;
  const double per_y = cross(b - c, warp) / area;
  const Point across = b * (1 + per_x) - a;
  const Point down = d * (1 + per_y) - a;
  const Projection map =
      Projection({across.x, across.y, down.x, down.y, a.x, a.y}, per_x, per_y, 1) *
      (Transform::scaling(1 / from.width, 1 / from.height) *
       Transform::translation(-from.x, -from.y));
  return map.inverse() ? std::optional(map) : std::nullopt;
}

std::optional<Projection> Projection::inverse() const {
  if (is_affine()) return numerator.inverse();
  const Matrix m = matrix_of(*this);
  const auto cofactor = [&](int row, int column) {
    const auto& next = m[(row + 1) % 3];
    const auto& last = m[(row + 2) % 3];
    return next[(column + 1) % 3] * last[(column + 2) % 3] -
           next[(column + 2) % 3] * last[(column + 1) % 3];
  };
  const double volume =
      m[0][0] * cofactor(0, 0) + m[0][1] * cofactor(0, 1) + m[0][2] * cofactor(0, 2);
  const Projection back = projection_of([&](int i, int j) { return cofactor(j, i) / volume; });
  return std::isfinite(volume) && back.is_finite() ? std::optional(back) : std::nullopt;
}

Projection operator*(const Projection& outer, const Projection& inner) {
  if (outer.is_affine() && inner.is_affine()) return outer.numerator * inner.numerator;
  const Matrix a = matrix_of(outer);
  const Matrix b = matrix_of(inner);
  return projection_of(
      [&](int i, int j) { return a[i][0] * b[0][j] + a[i][1] * b[1][j] + a[i][2] * b[2][j]; });
}

}  // namespace trapeze
