#pragma once

#include <trapeze/fixed.h>

namespace trapeze {

/// The endless line through two points, in either order.
struct Line {
  FixedPoint a;
  FixedPoint b;

  friend constexpr bool operator==(const Line&, const Line&) = default;
};

/// The points with `top <= y < bottom` and `left(y) <= x < right(y)`, the lines evaluated exactly.
/// A trapezoid with a horizontal side line is empty. The layout is the wire's: ten 32-bit integers.
struct Trapezoid {
  Fixed top;
  Fixed bottom;
  Line left;
  Line right;

  friend constexpr bool operator==(const Trapezoid&, const Trapezoid&) = default;
};
static_assert(sizeof(Trapezoid) == 40);

}  // namespace trapeze
