#pragma once

#include "resolver.h"

namespace trapeze::svg {

/// What the HTML in a `foreignObject` draws. `scope` has its style. If the HTML is beyond the
/// subset there is a warning, and with `has_fallback` nothing is drawn.
std::optional<Node> foreign_object_node(Resolver& resolver, const Element& element,
                                        const Scope& scope, bool has_fallback);

}  // namespace trapeze::svg
