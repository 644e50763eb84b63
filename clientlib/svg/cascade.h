#pragma once

#include "document.h"

namespace trapeze::svg {

/// Sets each element's `declarations`, from the document's style sheets and its `style` attribute.
void cascade(std::deque<Element>& elements, Document& document);

}  // namespace trapeze::svg
