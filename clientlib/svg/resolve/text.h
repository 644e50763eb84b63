#pragma once

#include "resolver.h"

namespace trapeze::svg {

/// What a `text` element draws, in its own coordinates. `scope` has its style.
std::optional<Node> text_node(Resolver& resolver, const Element& text, const Scope& scope);

}  // namespace trapeze::svg
