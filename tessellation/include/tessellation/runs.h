// Trapezoids, row by row. Their lines run downwards, as the tessellator's do.
#pragma once

#include <trapeze/geometry.h>
#include <trapeze/trapezoid.h>

#include <span>
#include <vector>

namespace trapeze::tessellation {

/// Boxes that are one pixel high.
using Runs = std::vector<Box>;

/// The first point at the height `y` that is not left of `line`. So by the sample rule, a trapezoid
/// has the points from that of its left side up to that of its right.
Fixed first_point_from(const Line& line, Fixed y);

/// The pixels of `within` whose centres are inside, in reading order. No two runs touch.
Runs centers_inside(std::span<const Trapezoid> trapezoids, const Box& within);

/// The same for the pixels that may have any sample inside, even one of an LCD's stripe.
Runs pixels_near(std::span<const Trapezoid> trapezoids, const Box& within);

/// The smallest box around them.
Box bounds_of(const Runs& runs);

/// Trapezoids that cover just those pixels.
std::vector<Trapezoid> as_trapezoids(const Runs& runs);

/// Calls `visit` with each of their pixels.
template <typename Visitor>
void for_each_in(const Runs& runs, Visitor visit) {
  for (const Box& run : runs) {
    for (int x = run.left; x < run.right; ++x) visit(Offset{x, run.top});
  }
}

}  // namespace trapeze::tessellation
