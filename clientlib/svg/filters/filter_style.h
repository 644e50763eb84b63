#pragma once

#include "../values.h"

namespace trapeze::svg {

/// The properties of filters that an element takes from its parent, unless it sets them.
struct InheritedFilterStyle {};

/// Those that it does not.
struct OwnFilterStyle {};

}  // namespace trapeze::svg
