#include "clip.h"

#include "clip_step.h"
#include "devices/device_state.h"
#include "paint/aligned.h"

#include <algorithm>

namespace trapeze {
namespace {

// Past either, a chain of steps gives way to its finished mask.
constexpr int kLongestChain = 1024;
constexpr std::uint64_t kLargestChainBytes = 32 << 20;

/// A device for print takes a clip while the path behind it is at hand, and all of it.
bool is_for_print(Device& device) {
  return DeviceState::of(device).recorder != nullptr;
}

/// Starts a new chain with the mask of `request` through the old one. It is zero outside `box`.
std::shared_ptr<ClipStep> finish(const Clip& clip, const std::shared_ptr<Device>& device,
                                 const Box& box, const Composite& request, bool is_seamless) {
  auto step = std::make_shared<ClipStep>(
      ClipStep::draw_mask(device, clip.step.get(), box, request, is_seamless));
  if (clip.step && clip.step->length() >= kLongestChain) clip.step->drop_masks();
  return step;
}

}  // namespace

std::uint64_t Clip::bytes_beyond(const Clip& earlier) const {
  if (!step) return 0;
  const bool continues = earlier.step && earlier.step->first() == step->first();
  return step->bytes() - (continues ? earlier.step->bytes() : 0);
}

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
            std::span<const Trapezoid> shape, Depth depth, Mode mode, bool is_seamless) {
  if (shape.empty()) return {};
  if (const std::optional<Box> box = as_whole_pixels(shape.front()); box && shape.size() == 1) {
    return {intersection(clip.box, *box), clip.step};
  }
  const Box box = pixels_under(shape, clip.box);
  if (box.empty()) return {};
  const int length = clip.step ? clip.step->length() : 0;
  const std::uint64_t bytes = shape.size_bytes() + (clip.step ? clip.step->bytes() : 0);
  if (is_for_print(*device) || length >= kLongestChain || bytes > kLargestChainBytes)
    return {box, finish(clip, device, box, {.geometry = shape, .depth = depth, .mode = mode},
                        is_seamless)};
  return {box, std::make_shared<ClipStep>(clip.step, box, shape, depth, mode, is_seamless)};
}

// The source may change later, so its mask cannot wait.
Clip narrow(const Clip& clip, const std::shared_ptr<Device>& device, const Source& mask,
            bool is_seamless) {
  if (clip.box.empty()) return {};
  Box box = is_for_print(*device) ? clip.box : visible_box(mask, clip.box);
  if (box.empty()) box = Box::of({1, 1}, clip.box.origin());
  return {clip.box, finish(clip, device, box, {.mask = mask.operand()}, is_seamless)};
}

}  // namespace trapeze
