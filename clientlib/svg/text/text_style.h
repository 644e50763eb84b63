#pragma once

#include "../values.h"

namespace trapeze::svg {

/// The properties of text that an element takes from its parent, unless it sets them.
struct InheritedTextStyle {
  Length font_size{16};  ///< In pixels, once computed.
};

/// Those that it does not.
struct OwnTextStyle {};

}  // namespace trapeze::svg
