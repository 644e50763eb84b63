#pragma once

#include <trapeze/geometry.h>

#include <cstdint>
#include <optional>
#include <span>

namespace trapeze {

/// How stored pixels are turned to be upright: transposed first, then mirrored.
struct Orientation {
  bool transposed = false;
  bool mirrored_x = false;
  bool mirrored_y = false;

  friend bool operator==(const Orientation&, const Orientation&) = default;

  Size upright(Size stored) const {
    return transposed ? Size{stored.height, stored.width} : stored;
  }

  /// Where a stored pixel goes, in an upright image of `size`.
  Offset place(Offset stored, Size size) const {
    const Offset at = transposed ? Offset{stored.y, stored.x} : stored;
    return {mirrored_x ? size.width - 1 - at.x : at.x, mirrored_y ? size.height - 1 - at.y : at.y};
  }
};

/// The orientation tag of a JPEG's APP1 segment. Nothing unless the segment is EXIF and holds a
/// valid one: editors often leave metadata broken beside sound pixels.
std::optional<Orientation> exif_orientation(std::span<const std::uint8_t> segment);

}  // namespace trapeze
