#pragma once

#include "recording.h"

#include <cstddef>
#include <span>
#include <vector>

namespace trapeze::print {

/// Whole files. What a format cannot express is rasterized at `resolution` pixels to the inch.
std::vector<std::byte> encode_pdf(std::span<const Page> pages, double resolution);
std::vector<std::byte> encode_postscript(std::span<const Page> pages, double resolution);

}  // namespace trapeze::print
