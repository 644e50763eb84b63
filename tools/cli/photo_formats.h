#pragma once

#include <trapeze/image.h>

#include <cstddef>
#include <optional>
#include <vector>

// The output formats that only the command has. A quality runs from 1 to 100.

namespace trapeze::cli {

/// A JPEG file of the image on white.
std::vector<std::byte> encode_jpeg(const Image& image, int quality);

/// A WebP file, which is lossless unless it has a quality.
std::vector<std::byte> encode_webp(const Image& image, std::optional<int> quality);

}  // namespace trapeze::cli
