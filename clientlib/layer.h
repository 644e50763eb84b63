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

  /// An operand that is placed in the target's pixels, as a request on this layer takes it.
  Operand localize(Operand operand) const {
    if (origin != Offset{})
      operand.to_content = operand.to_content * Transform::translation(origin.x, origin.y);
    return operand;
  }
};

}  // namespace trapeze
