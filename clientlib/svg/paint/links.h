#pragma once

#include "svg/tree/tree.h"

namespace trapeze::svg {

/// Gives a canvas the links of a node and of all inside it. `outer` maps its parent to the user's
/// coordinates.
void add_links(const Node& node, Canvas& canvas, const Transform& outer = {});

}  // namespace trapeze::svg
