#pragma once

#include "layer.h"

#include <tessellation/cutter.h>

namespace trapeze {

/// How the counts of a tangle become weights.
struct Weighing {
  Depth depth = Depth::eight;
  Stripes stripes = Stripes::none;
  std::uint8_t opacity = 255;
  Format target = Format::a8;  ///< Of the surface that they are for.
};

/// The coverage of a cutter's tangle times an opacity, as a mask that gives the bytes which its
/// trapezoids would. If the mask is argb32, each channel has a weight of its own.
Layer tangle_mask(tessellation::Cutter& cutter, const std::shared_ptr<Device>& device,
                  const Weighing& how);

}  // namespace trapeze
