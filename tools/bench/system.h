// Figures that are not a race between renderers on one workload. Each prints a Markdown table.
#pragma once

#include <filesystem>
#include <span>

namespace trapeze::bench {

/// `over` beside `memcpy`, round trips, threads, the idle daemon, and whole processes.
void print_system_figures(std::span<const std::filesystem::path> scenes);

/// How time and memory grow with ten times the edges or requests, and a noisy chart beside cairo.
void print_growth();

/// Seamless drawing of each SVG file, beside ordinary drawing and cairo.
void print_seamless(std::span<const std::filesystem::path> scenes);

}  // namespace trapeze::bench
