#pragma once

#include "plan.h"
#include "raster.h"

namespace trapeze::svg::filters {

/// Carries out a plan, which has tasks, for the filters of `node`. The result is in sRGB.
Raster run(const Plan& plan, const Node& node, const Workshop& workshop);

}  // namespace trapeze::svg::filters
