#pragma once

#include <trapeze/source.h>

namespace trapeze {

/// A surface that lies somewhere over a canvas's target: the target itself, a group, or a clip
/// mask.
struct Layer {
  Surface surface;
  Offset origin;  ///< In the target's pixels.

  /// A transparent one of `box`, or of a pixel if that is empty. A seamless one is argb32.
  static Layer around(const Box& box, const std::shared_ptr<Device>& device, bool is_seamless,
                      Format format = Format::argb32) {
    const Size size = box.empty() ? Size{1, 1} : box.size();
    return {is_seamless ? Surface::seamless(device, size) : Surface(device, size, format),
            box.origin()};
  }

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
