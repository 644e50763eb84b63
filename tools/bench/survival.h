#pragma once

#include <filesystem>

namespace trapeze::bench {

/// How soon the paint example is back after its daemon is killed: alone, and as one of `clients`.
void print_recovery(int clients, int rounds);

/// The CPU time and memory of the chart and of the viewer with `svg`, with and without
/// reconnecting.
void print_overhead(int frames, const std::filesystem::path& svg);

}  // namespace trapeze::bench
