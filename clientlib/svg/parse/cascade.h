#pragma once

#include "document.h"

namespace trapeze::svg {

/// Sets each element's `declarations`, from the file's style sheets and its `style` attribute.
void cascade(File& file, Document& document);

}  // namespace trapeze::svg
