#pragma once

#include <trapeze/path.h>
#include <trapeze/trapezoid.h>

#include <span>
#include <vector>

namespace trapeze::tessellation {

/// The shortcut for convex shapes and every other contour that runs down one side and
/// up the other without crossing itself. For any other it returns false and adds nothing.
bool tessellate_monotone(std::span<const FixedPoint> contour, std::vector<Trapezoid>& trapezoids);

/// Shorter still, for a path that is one upright rectangle on the device, as `Path::add_rect` makes
/// it. Replaces the trapezoids, or returns false.
bool tessellate_rectangle(const Path& path, const Transform& transform,
                          std::vector<Trapezoid>& trapezoids);

}  // namespace trapeze::tessellation
