// The short way, for the commonest request of all: a box of whole pixels, with `over`.
#pragma once

#include "cpu/raster.h"

#include <cstdint>
#include <span>

namespace trapeze::compositor::cpu {

/// All that there is to know of such a job, in a few bytes. So thousands can wait, and
/// then be drawn in the order that suits the cache.
struct PlainBox {
  /// False unless a job is one: in a colour or in an image that lies under it, with at most an
  /// opacity, on an ordinary target of 32 bits. No raster of the job is borrowed.
  bool take(const Job& job);

  Box area;
  const std::uint32_t* pixels;  ///< The image's at the area's corner, or null for a colour.
  std::int32_t stride;          ///< Of those.
  Premultiplied color;
  std::uint8_t opacity;
  bool is_opaque;  ///< Whether the source is.
};

void draw_box(const Raster& target, const PlainBox& box);

/// Draws what lies in the rows of `strip`. Where boxes overlap, their order holds.
void draw_boxes(const Raster& target, std::span<const PlainBox> boxes, const Box& strip);

}  // namespace trapeze::compositor::cpu
