#pragma once

#include <trapeze/image.h>

#include <cstddef>
#include <span>

namespace trapeze {

/// Whether `file` starts as a JPEG does.
bool is_jpeg(std::span<const std::byte> file);

/// The upright argb32 pixels of a JPEG file.
Image decode_jpeg(std::span<const std::byte> file);

}  // namespace trapeze
