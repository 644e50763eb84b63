#pragma once

#include "pixels.h"
#include "svg/tree/filters.h"

namespace trapeze::svg::filters {

/// The amount of light that an sRGB value stands for. Both run from 0 to 1.
double light_of(double srgb);

/// Takes pixels to `space` from the other one.
void convert(Pixels& pixels, ColorSpace space);

}  // namespace trapeze::svg::filters
