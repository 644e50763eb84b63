#pragma once

#include "gl/input.h"

namespace trapeze::compositor::gl {

/// Filters the part of an operand's image that `area` reads, onto a temporary.
View apply_filter(const Operand& operand, const View& view, const Box& area, Batch& batch);

}  // namespace trapeze::compositor::gl
