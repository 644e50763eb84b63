#pragma once

#include <trapeze/trapezoid.h>

#include <span>

namespace trapeze::tessellation {

/// Whether trapezoids that do not overlap fill their convex hull, but for what rounding corners to
/// 16.16 can take from it.
bool fill_their_hull(std::span<const Trapezoid> trapezoids);

}  // namespace trapeze::tessellation
