#pragma once

#include "cpu/raster.h"

namespace trapeze::compositor::cpu {

/// Copies the cells that hold `box` straight to memory, past the cache. The rasters have the same
/// size and format, and neither is borrowed.
void stream_cells(const Raster& from, const Raster& to, const Box& box);

}  // namespace trapeze::compositor::cpu
