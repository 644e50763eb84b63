#pragma once

#include <trapeze/geometry.h>
#include <trapeze/trapezoid.h>

#include <limits>
#include <span>

namespace trapeze::compositor {

/// The upright rectangle around some trapezoids, in 1/65536 pixel. It starts out holding nothing.
struct Extent {
  static constexpr double kFar = std::numeric_limits<double>::infinity();

  double left = kFar;
  double top = kFar;
  double right = -kFar;
  double bottom = -kFar;

  /// Grows to hold these too.
  void add(std::span<const Trapezoid> trapezoids);

  /// The pixels of `area` that it touches, once moved by `offset` and grown by `margin`.
  Box pixels(FixedPoint offset, FixedPoint margin, const Box& area) const;
};

}  // namespace trapeze::compositor
