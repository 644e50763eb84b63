// What every stage asks of a trapezoid, and the pixels that go with it.
#pragma once

#include <trapeze/geometry.h>
#include <trapeze/trapezoid.h>

#include <algorithm>
#include <cmath>
#include <optional>

namespace trapeze {

/// Whether a trapezoid has some height, and no side that is horizontal.
constexpr bool has_rows(const Trapezoid& trapezoid) {
  const auto& [top, bottom, left, right] = trapezoid;
  return top < bottom && left.a.y != left.b.y && right.a.y != right.b.y;
}

/// Where a line that is not horizontal is at the height `y`, to the precision of a `double`.
constexpr double x_at(const Line& line, double y) {
  const double along = (y - line.a.y.to_double()) / (line.b.y.to_double() - line.a.y.to_double());
  return line.a.x.to_double() + (line.b.x.to_double() - line.a.x.to_double()) * along;
}

/// The trapezoid of just those pixels, which lie in the range of 16.16.
constexpr Trapezoid as_trapezoid(const Box& box) {
  const Fixed top = Fixed::whole(box.top);
  const Fixed bottom = Fixed::whole(box.bottom);
  const auto side = [&](int x) { return Line{{Fixed::whole(x), top}, {Fixed::whole(x), bottom}}; };
  return {top, bottom, side(box.left), side(box.right)};
}

/// The pixels of a trapezoid whose four sides all lie between pixels; otherwise nothing.
constexpr std::optional<Box> as_whole_pixels(const Trapezoid& trapezoid) {
  const auto& [top, bottom, left, right] = trapezoid;
  if (((top.raw | bottom.raw | left.a.x.raw | right.a.x.raw) & 0xFFFF) != 0 ||
      left.a.x != left.b.x || right.a.x != right.b.x || left.a.y == left.b.y ||
      right.a.y == right.b.y) {
    return std::nullopt;
  }
  return Box{left.a.x.raw >> 16, top.raw >> 16, right.a.x.raw >> 16, bottom.raw >> 16};
}

/// The pixels of `within` that a rectangle touches.
inline Box pixels_under(const Rect& rect, const Box& within) {
  const auto column = [&](double x) {
    return static_cast<int>(std::clamp<double>(x, within.left, within.right));
  };
  const auto row = [&](double y) {
    return static_cast<int>(std::clamp<double>(y, within.top, within.bottom));
  };
  return intersection(within, {column(std::floor(rect.x)), row(std::floor(rect.y)),
                               column(std::ceil(rect.right())), row(std::ceil(rect.bottom()))});
}

}  // namespace trapeze
