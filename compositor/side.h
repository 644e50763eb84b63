#pragma once

#include <values/trapezoids.h>

namespace trapeze::compositor {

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
