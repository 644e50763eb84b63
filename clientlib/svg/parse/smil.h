#pragma once

#include "document.h"

namespace trapeze::svg {

/// Sets each element's `frozen` values, from the file's `set`, `animate` and `animateTransform`
/// elements. One that has no end, or whose end cannot be worked out, is left out with a warning.
void freeze_animations(File& file, Document& document);

}  // namespace trapeze::svg
