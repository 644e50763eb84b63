// Drawing in memory that the application owns. Kernels count on a border around a raster's rows,
// which that memory lacks. So they draw straight into all of it but a margin at each side, and what
// falls in a margin goes through a small raster that has a border.
#pragma once

#include "cpu/raster.h"

#include <functional>
#include <memory>

namespace trapeze::compositor::cpu {

/// Calls `draw` for parts that make up `area`, each with a raster that is safe to draw that part on
/// in the target's own coordinates.
void draw_in_parts(Raster& target, const Box& area,
                   const std::function<void(Raster&, const Box&)>& draw);

/// `image` if kernels can read it, and otherwise a copy, which `keeper` then owns.
const Raster* readable(const PixelBuffer* image, std::unique_ptr<Raster>& keeper);

}  // namespace trapeze::compositor::cpu
