#pragma once

#include "document.h"

namespace trapeze::svg {

/// What a browser gives an element of HTML before any style sheet: the look of its kind, and then
/// what its attributes ask for. Its `display` is `unknown` if the kind is not supported.
std::vector<Declaration> html_defaults(const Element& element, Document& document);

}  // namespace trapeze::svg
