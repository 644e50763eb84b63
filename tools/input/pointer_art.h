#pragma once

#include <trapeze/device.h>

namespace trapeze::input {

/// `shape` with an image, for where there is no desktop to draw a named one. `none` is one
/// transparent pixel.
PointerShape with_image(const PointerShape& shape, double scale);

}  // namespace trapeze::input
