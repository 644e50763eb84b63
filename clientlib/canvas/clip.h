#pragma once

#include "layer.h"

#include <trapeze/composite.h>
#include <values/trapezoids.h>

#include <cstdint>
#include <memory>
#include <span>

namespace trapeze {

class ClipStep;

/// The share of each pixel that drawing may change. All in the target's pixels.
struct Clip {
  Box box;
  std::shared_ptr<ClipStep> step;  ///< The innermost, or null if the box is all of the clip.

  /// Points `request` at a layer, within the box.
  void point_at(Composite& request, const Layer& layer) const {
    request.target = layer.surface.id();
    request.area = box.moved(-layer.origin);
    request.geometry_offset = {Fixed::whole(-layer.origin.x), Fixed::whole(-layer.origin.y)};
    request.clip.reset();
  }

  /// The memory that this keeps alive besides what an earlier state of it does.
  std::uint64_t bytes_beyond(const Clip& earlier) const;
};

/// The clip that is left inside some trapezoids. A box of whole pixels needs no mask. The clip of a
/// seamless layer has seamless masks, so it keeps its samples too.
Clip narrow(const Clip& clip, const std::shared_ptr<Device>& device,
            std::span<const Trapezoid> shape, Depth depth, Mode mode, bool is_seamless);

/// The clip that is left under the alpha of a source, which is placed in the target's pixels.
Clip narrow(const Clip& clip, const std::shared_ptr<Device>& device, const Source& mask,
            bool is_seamless);

/// A box around the pixels of `within` that trapezoids touch.
Box pixels_under(std::span<const Trapezoid> shape, const Box& within);

}  // namespace trapeze
