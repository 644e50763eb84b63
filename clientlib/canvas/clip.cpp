#include "clip.h"

#include <algorithm>

namespace trapeze {
namespace {

/// Draws `request` through the old clip onto a new mask, which multiplies the two.
Clip with_new_mask(const Clip& clip, const std::shared_ptr<Device>& device, Composite request) {
  if (clip.box.empty()) return {};
  Layer mask{Surface(device, clip.box.size(), Format::a8), clip.box.origin()};
  clip.point_at(request, mask);
  request.source = {premultiply(Color{})};
  if (request.mask) mask.localize(*request.mask, *request.mask);
  device->composite(request);
  return {clip.box, std::move(mask)};
}

}  // namespace

Box pixels_under(std::span<const Trapezoid> shape, const Box& within) {
  Box box;
  for (const Trapezoid& trapezoid : shape) {
    if (!has_rows(trapezoid)) continue;
    const double top = trapezoid.top.to_double();
    const double bottom = trapezoid.bottom.to_double();
    const double from = std::min(x_at(trapezoid.left, top), x_at(trapezoid.left, bottom));
    const double to = std::max(x_at(trapezoid.right, top), x_at(trapezoid.right, bottom));
    box = hull(box, pixels_under({from, top, to - from, bottom - top}, within));
  }
  return box;
}

Clip narrow(const Clip& clip, const std::shared_ptr<Device>& device,
            std::span<const Trapezoid> shape, Depth depth, Mode mode) {
  if (shape.empty()) return {};
  if (const std::optional<Box> box = as_whole_pixels(shape.front()); box && shape.size() == 1) {
    return {intersection(clip.box, *box), clip.mask};
  }
  return with_new_mask({pixels_under(shape, clip.box), clip.mask}, device,
                       {.geometry = shape, .depth = depth, .mode = mode});
}

Clip narrow(const Clip& clip, const std::shared_ptr<Device>& device, const Source& mask) {
  return with_new_mask(clip, device, {.mask = mask.operand()});
}

}  // namespace trapeze
