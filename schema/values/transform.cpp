#include <trapeze/transform.h>
#include <trapeze/trigonometry.h>

#include <cmath>

namespace trapeze {

Transform Transform::rotation(double degrees) {
  const Point axis = direction(degrees);
  return {axis.x, axis.y, -axis.y, axis.x, 0, 0};
}

Transform Transform::skew(double x_degrees, double y_degrees) {
  const Point x_slant = direction(x_degrees);
  const Point y_slant = direction(y_degrees);
  return {1, y_slant.y / y_slant.x, x_slant.y / x_slant.x, 1, 0, 0};
}

Rect Transform::map_bounds(const Rect& rect) const {
  const Point corner = (*this)({rect.x, rect.y});
  const Point across = map_vector({rect.width, 0});
  const Point down = map_vector({0, rect.height});
  return {corner.x + std::min(across.x, 0.0) + std::min(down.x, 0.0),
          corner.y + std::min(across.y, 0.0) + std::min(down.y, 0.0),
          std::abs(across.x) + std::abs(down.x), std::abs(across.y) + std::abs(down.y)};
}

double Transform::largest_scale() const {
  // A linear map is a rotation plus a reflection, and their scales add where they agree.
  return (length({xx + yy, yx - xy}) + length({xx - yy, yx + xy})) / 2;
}

std::optional<Transform> Transform::inverse() const {
  if (xx == 1 && yy == 1 && xy == 0 && yx == 0 && is_finite()) return translation(-x0, -y0);
  const double area = determinant();
  if (area == 0 || !std::isfinite(area)) return std::nullopt;
  Transform back{yy / area, -yx / area, -xy / area, xx / area, 0, 0};
  const Point origin = -back.map_vector({x0, y0});
  back.x0 = origin.x;
  back.y0 = origin.y;
  if (!back.is_finite()) return std::nullopt;
  return back;
}

}  // namespace trapeze
