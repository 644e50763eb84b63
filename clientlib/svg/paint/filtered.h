#pragma once

#include "painter.h"

namespace trapeze::svg {

/// Draws the content of `node` through its filters, with the operator and the clip of `canvas`,
/// whose user's coordinates are those of the node.
void draw_filtered(Painter& painter, const Node& node, Canvas& canvas);

}  // namespace trapeze::svg
