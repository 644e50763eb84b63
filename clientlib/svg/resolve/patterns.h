#pragma once

#include "resolver.h"

namespace trapeze::svg {

/// How `pattern` paints a shape in `scope` with the bounding box `box`; nothing if it paints
/// nothing. `fallback` is for a pattern that is relative to a box with no area.
std::optional<Paint> pattern_paint(Resolver& resolver, const Element& pattern, const Scope& scope,
                                   const Rect& box, const std::optional<Paint>& fallback);

}  // namespace trapeze::svg
