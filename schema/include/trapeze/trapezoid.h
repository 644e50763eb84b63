#pragma once

#include <trapeze/fixed.h>
#include <trapeze/geometry.h>

#include <optional>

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

}  // namespace trapeze
