#include "clip.h"

#include <algorithm>
#include <cmath>

namespace trapeze {
namespace {

/// The tessellator's trapezoids lie within the points of their lines.
Rect extent_of(std::span<const Trapezoid> shape) {
  Fixed left = shape.front().left.a.x;
  Fixed right = left;
  Fixed top = shape.front().top;
  Fixed bottom = top;
  for (const Trapezoid& trapezoid : shape) {
    left = std::min({left, trapezoid.left.a.x, trapezoid.left.b.x});
    right = std::max({right, trapezoid.right.a.x, trapezoid.right.b.x});
    top = std::min(top, trapezoid.top);
    bottom = std::max(bottom, trapezoid.bottom);
  }
  return {left.to_double(), top.to_double(), right.to_double() - left.to_double(),
          bottom.to_double() - top.to_double()};
}

/// Draws `request` through the old clip onto a new mask, which multiplies the two.
Clip with_new_mask(const Clip& clip, const std::shared_ptr<Device>& device, Composite request) {
  if (clip.box.empty()) return {};
  Layer mask{Surface(device, clip.box.size(), Format::a8), clip.box.origin()};
  clip.aim(request, mask);
  request.source = {premultiply(Color{})};
  if (request.mask) request.mask = mask.localize(*request.mask);
  device->composite(request);
  return {clip.box, std::move(mask)};
}

}  // namespace

Box pixels_under(const Rect& rect, const Box& within) {
  const auto column = [&](double x) {
    return static_cast<int>(std::clamp<double>(x, within.left, within.right));
  };
  const auto row = [&](double y) {
    return static_cast<int>(std::clamp<double>(y, within.top, within.bottom));
  };
  return intersection(within, {column(std::floor(rect.x)), row(std::floor(rect.y)),
                               column(std::ceil(rect.right())), row(std::ceil(rect.bottom()))});
}

Clip narrow(const Clip& clip, const std::shared_ptr<Device>& device,
            std::span<const Trapezoid> shape, Depth depth, Mode mode) {
  if (shape.empty()) return {};
  if (const std::optional<Box> box = as_whole_pixels(shape.front()); box && shape.size() == 1) {
    return {intersection(clip.box, *box), clip.mask};
  }
  return with_new_mask({pixels_under(extent_of(shape), clip.box), clip.mask}, device,
                       {.geometry = shape, .depth = depth, .mode = mode});
}

Clip narrow(const Clip& clip, const std::shared_ptr<Device>& device, const Source& mask) {
  return with_new_mask(clip, device, {.mask = mask.operand()});
}

}  // namespace trapeze
