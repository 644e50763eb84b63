#pragma once

#include <trapeze/image.h>

#include <cstddef>
#include <span>

namespace trapeze {

/// Whether `file` starts with PNG's signature.
bool is_png(std::span<const std::byte> file);

/// The argb32 pixels of a PNG file of any colour type and depth.
Image decode_png(std::span<const std::byte> file);

}  // namespace trapeze
