#pragma once

#include <trapeze/image.h>

#include <cstdint>
#include <vector>

namespace trapeze {

/// The luma of each pixel as it looks on white paper, row by row.
std::vector<std::uint8_t> grey_levels(const Image& image);

/// Turns rows of such levels into 0 and 255 so that each neighbourhood keeps its mean.
void dither(std::span<std::uint8_t> levels, int width);

}  // namespace trapeze
