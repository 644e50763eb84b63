#pragma once

#include <filesystem>

namespace trapeze::bench {

/// Prints what a frame of the clock, the chart and the viewer of `svg` costs on the network, beside
/// what its pixels would.
void print_traffic(int frames, const std::filesystem::path& svg);

}  // namespace trapeze::bench
