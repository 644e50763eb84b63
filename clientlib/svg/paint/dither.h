#pragma once

#include "svg/tree/tree.h"

namespace trapeze::svg {

/// The pixels of a gradient over a box of the target, each rounded up or down by its place in an
/// 8 by 8 ordered pattern, so that their mean has the fractions that 8 bits lose. `from_pixels`
/// maps the target to the gradient's own coordinates.
Image dithered(const Gradient& gradient, const Transform& from_pixels, const Box& box);

}  // namespace trapeze::svg
