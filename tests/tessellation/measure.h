#pragma once

#include "reference/coverage.h"

#include <trapeze/trapezoid.h>

#include <span>

namespace trapeze {

/// In square pixels.
inline double area_of(std::span<const Trapezoid> trapezoids) {
  double area = 0;
  for (const auto& [top, bottom, left, right] : trapezoids) {
    const double middle = (top.to_double() + bottom.to_double()) / 2;
    const auto x_of = [&](const Line& line) {
      const double along =
          (middle - line.a.y.to_double()) / (line.b.y.to_double() - line.a.y.to_double());
      return line.a.x.to_double() + (line.b.x.to_double() - line.a.x.to_double()) * along;
    };
    area += (x_of(right) - x_of(left)) * (bottom.to_double() - top.to_double());
  }
  return area;
}

/// How many of the trapezoids hold a point.
inline int layers_at(std::span<const Trapezoid> trapezoids, Point point) {
  return reference::count_at(trapezoids, {Fixed::nearest(point.x), Fixed::nearest(point.y)});
}

}  // namespace trapeze
