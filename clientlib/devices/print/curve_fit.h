#pragma once

#include <trapeze/path.h>

namespace trapeze::print {

/// Few lines and cubics that stay within `tolerance` of a path of closed polygons.
Path fit_curves(const Path& polygons, double tolerance);

}  // namespace trapeze::print
