#pragma once

#include "measure.h"

namespace trapeze::bench {

/// Prints the time, the draw calls and the traffic of both modes of the OpenGL back end.
void print_gl(std::span<const Recipe> recipes, Effort effort);

}  // namespace trapeze::bench
