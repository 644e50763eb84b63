#pragma once

#include <trapeze/trapezoid.h>

namespace trapeze::compositor {

/// Whether a trapezoid has some height, and no side that is horizontal.
inline bool has_rows(const Trapezoid& trapezoid) {
  const auto& [top, bottom, left, right] = trapezoid;
  return top < bottom && left.a.y != left.b.y && right.a.y != right.b.y;
}

/// A side of a trapezoid that `has_rows`, in 1/65536 pixel. Near a surface its error is far less
/// than the distance from any sample to the border of its pixel.
struct Side {
  Side(const Line& line, const Trapezoid& of)
      : rise(static_cast<double>(line.b.y.raw) - line.a.y.raw),
        slope((static_cast<double>(line.b.x.raw) - line.a.x.raw) / rise),
        top_x(line.a.x.raw + slope * (static_cast<double>(of.top.raw) - line.a.y.raw)),
        bottom_x(line.a.x.raw + slope * (static_cast<double>(of.bottom.raw) - line.a.y.raw)) {}

  double rise;  ///< From the first of the line's points to the second.
  double slope;
  double top_x;
  double bottom_x;
};

}  // namespace trapeze::compositor
