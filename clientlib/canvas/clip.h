#pragma once

#include "layer.h"

#include <trapeze/composite.h>
#include <values/trapezoids.h>

#include <memory>
#include <optional>
#include <span>

namespace trapeze {

/// The share of each pixel that drawing may change. All in the target's pixels.
struct Clip {
  Box box;  ///< Inside the mask, if there is one.
  std::optional<Layer> mask;

  /// Points `request` at a layer, through this clip.
  void point_at(Composite& request, const Layer& layer) const {
    request.target = layer.surface.id();
    request.area = box.moved(-layer.origin);
    request.geometry_offset = {Fixed::whole(-layer.origin.x), Fixed::whole(-layer.origin.y)};
    request.clip.reset();
    if (mask) request.clip = {mask->surface.id(), mask->origin - layer.origin};
  }
};

/// The clip that is left inside some trapezoids. A box of whole pixels needs no mask.
Clip narrow(const Clip& clip, const std::shared_ptr<Device>& device,
            std::span<const Trapezoid> shape, Depth depth, Mode mode);

/// The clip that is left under the alpha of a source, which is placed in the target's pixels.
Clip narrow(const Clip& clip, const std::shared_ptr<Device>& device, const Source& mask);

/// A box around the pixels of `within` that trapezoids touch.
Box pixels_under(std::span<const Trapezoid> shape, const Box& within);

}  // namespace trapeze
