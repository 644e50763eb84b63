#include "clip.h"

#include <algorithm>
#include <cmath>

namespace trapeze {
namespace {

double x_at(const Line& line, Fixed y) {
  const double along =
      (y.to_double() - line.a.y.to_double()) / (line.b.y.to_double() - line.a.y.to_double());
  return line.a.x.to_double() + (line.b.x.to_double() - line.a.x.to_double()) * along;
}

/// Draws `request` through the old clip onto a new mask, which multiplies the two.
Clip with_new_mask(const Clip& clip, const std::shared_ptr<Device>& device, Composite request) {
  if (clip.box.empty()) return {};
  Layer mask{Surface(device, clip.box.size(), Format::a8), clip.box.origin()};
  clip.aim(request, mask);
  request.source = {premultiply(Color{})};
  if (request.mask) mask.localize(*request.mask, *request.mask);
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

Box pixels_under(std::span<const Trapezoid> shape, const Box& within) {
  Box box;
  for (const auto& [top, bottom, left, right] : shape) {
    if (top >= bottom || left.a.y == left.b.y || right.a.y == right.b.y) continue;
    const double from = std::min(x_at(left, top), x_at(left, bottom));
    const double to = std::max(x_at(right, top), x_at(right, bottom));
    box = hull(
        box, pixels_under({from, top.to_double(), to - from, bottom.to_double() - top.to_double()},
                          within));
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
