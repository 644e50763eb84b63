#pragma once

#include "resolver.h"

namespace trapeze::svg {

/// What a `text` element draws, in its own coordinates. `scope` has its style.
std::optional<Node> text_node(Resolver& resolver, const Element& text, const Scope& scope);

/// Adds glyphs or a decoration to a group, over the shadows that the style in `scope` asks for.
void add_lettering(Resolver& resolver, Group& group, const Element& element, const Scope& scope,
                   PaintedPath shape);

/// To be called where a line of `text-decoration` is drawn, which is always a plain one.
void warn_of_plain_line(Document& document, const Element& element, const Style& style);

}  // namespace trapeze::svg
