#pragma once

#include <trapeze/trapezoid.h>

#include <span>
#include <vector>

namespace trapeze::tessellation {

/// The shortcut for convex shapes and every other contour that runs down one side and
/// up the other without crossing itself. For any other it returns false and adds nothing.
bool tessellate_monotone(std::span<const FixedPoint> contour, std::vector<Trapezoid>& trapezoids);

}  // namespace trapeze::tessellation
