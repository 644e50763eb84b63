#pragma once

#include <trapeze/source.h>

namespace trapeze {

/// A surface that lies somewhere over a canvas's target: the target itself, a group, or a clip
/// mask.
struct Layer {
  Surface surface;
  Offset origin;  ///< In the target's pixels.

  Box bounds() const { return Box::of(surface.size(), origin); }
  Source as_source() const {
    return {surface, {static_cast<double>(origin.x), static_cast<double>(origin.y)}};
  }

  /// Copies an operand that is placed in the target's pixels to a request on this layer.
  void localize(const Operand& operand, Operand& local) const {
    local = operand;
    if (origin != Offset{})
      local.to_content = operand.to_content * Transform::translation(origin.x, origin.y);
  }
};

}  // namespace trapeze
