#pragma once

#include <trapeze/geometry.h>
#include <trapeze/trapezoid.h>

#include <array>
#include <span>
#include <vector>

namespace trapeze::tessellation {

/// A closed contour. The last corner connects to the first.
using Loop = std::vector<Point>;

/// In pixels, clockwise from the top left.
std::array<Point, 4> corners_of(const Trapezoid& trapezoid);

/// The loops around trapezoids that do not overlap: clockwise about what they cover, and the other
/// way about its holes.
std::vector<Loop> boundary_of(std::span<const Trapezoid> trapezoids);

}  // namespace trapeze::tessellation
