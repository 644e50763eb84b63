#pragma once

#include "pixels.h"
#include "svg/tree/filters.h"

namespace trapeze::svg::filters {

/// Takes pixels to `space` from the other one.
void convert(Pixels& pixels, ColorSpace space);

}  // namespace trapeze::svg::filters
