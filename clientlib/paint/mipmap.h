#pragma once

#include <trapeze/source.h>

namespace trapeze {

/// For an image that is placed in the target's pixels: a copy that is halved along each axis until
/// a pixel of the target spans at most three of its own. It is the same surface if none is needed.
Surface reduced(const Source& placed);

}  // namespace trapeze
