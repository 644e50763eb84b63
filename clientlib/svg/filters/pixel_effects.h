#pragma once

#include "color_space.h"
#include "plan.h"

// The effects that no device has. Each fills or changes all of `result`.

namespace trapeze::svg::filters {

/// Takes each straight channel through its table.
void transfer(const Transfer& effect, Levels levels, Pixels& result);

void mix(const ColorMatrix& matrix, Levels levels, Pixels& result);

/// `result` holds the first input, and `second` has the same box. If either is decoded, the result
/// is in sRGB.
void combine(const Arithmetic& effect, Levels second_levels, const Pixels& second, Levels levels,
             Pixels& result);

/// `input` holds all that lies under the kernel, whose weights are `stride` apart.
void convolve(const Convolution& effect, Offset stride, Levels levels, const Pixels& input,
              Pixels& result);

/// `result` holds the map. Beyond `input` all is transparent.
void displace(const Displacement& effect, const Grid& grid, const Pixels& input, Pixels& result);

/// The relief ends where `input` does, which holds all of `result`. The result is in `space`.
void illuminate(const Lighting& effect, const Grid& grid, ColorSpace space, const Pixels& input,
                Pixels& result);

/// The specification's Perlin noise, taken at the top left corner of each pixel.
void make_noise(const Turbulence& effect, const Grid& grid, Pixels& result);

}  // namespace trapeze::svg::filters
