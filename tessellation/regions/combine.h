#pragma once

#include <trapeze/trapezoid.h>

#include <span>
#include <vector>

namespace trapeze::tessellation {

/// Whether a point is in the result, given whether it is in each operand. False if in neither.
using SetOperation = bool (*)(bool in_first, bool in_second);

/// Whether `a` lies left of `b` at the height `y`, or meets it there and heads further left. Both
/// run downwards.
bool is_left_of(const Line& a, const Line& b, Fixed y);

/// Exactly the points that `operation` keeps, as trapezoids that neither overlap nor lack width.
/// Their sides are lines of the operands, which run downwards, so no point is ever rounded.
std::vector<Trapezoid> combine(std::span<const Trapezoid> first, std::span<const Trapezoid> second,
                               SetOperation operation);

}  // namespace trapeze::tessellation
