#pragma once

#include "../painter.h"

namespace trapeze::svg {

/// Draws the content of `node` through its filters, with the operator and the clip of `canvas`,
/// whose user's coordinates are those of the node.
void draw_filtered(Painter& painter, const Node& node, Canvas& canvas);

/// Spends the work of all the filters in `node` and draws nothing, so that too much is refused at
/// once. `outer` maps its parent to the target, of which `visible` shows.
void rehearse_filters(Painter& painter, const Node& node, const Transform& outer,
                      const Box& visible);

}  // namespace trapeze::svg
