#include "text.h"

namespace trapeze::svg {

std::optional<Node> text_node(Resolver& resolver, const Element& text, const Scope& /*scope*/) {
  resolver.document().warn_unsupported(text, "<text>");
  return {};
}

}  // namespace trapeze::svg
