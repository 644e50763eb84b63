#pragma once

#include "resolver.h"

namespace trapeze::svg {

/// Gives `node` the filters that the style in `scope` asks for, if any, and the ink that they
/// paint. Returns false if they keep the element from being drawn.
bool add_filters(Resolver& resolver, Node& node, const Element& element, const Scope& scope);

}  // namespace trapeze::svg
