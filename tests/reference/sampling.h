// Gradients and images in real numbers.
#pragma once

#include "reference/formula.h"

#include <trapeze/image.h>
#include <trapeze/operand.h>

namespace trapeze::reference {

/// An operand's colour at a point of the target. `image` holds the pixels of its surface, if any.
Real sample(const Operand& operand, Point point, const Image* image = nullptr);

/// How far `actual` lies, in levels, outside the range of colours that the operand takes within
/// `slack` pixels of `point`. The slack forgives a position rounded across a hard edge.
double sampling_error(const Real& actual, const Operand& operand, Point point, double slack,
                      const Image* image = nullptr);

}  // namespace trapeze::reference
