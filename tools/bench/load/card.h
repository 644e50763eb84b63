#pragma once

#include <trapeze/surface.h>

namespace trapeze::bench {

/// Covers a surface with an opaque picture that is different for each `number`: a background, a
/// disc with a gradient and a stroked curve.
void draw_card(const Surface& surface, int number);

}  // namespace trapeze::bench
