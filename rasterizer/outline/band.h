#pragma once

#include <rasterizer/outline_rasterizer.h>

namespace trapeze::rasterizer {

/// Lists the coverage of some rows of an outline, counted from the top of its bounds. Every edge
/// that ends above them has been listed to its end, and the lists have room.
void list_band(OutlineRasterizer::State& state, int first_row, int rows, Spans& spans);

}  // namespace trapeze::rasterizer
