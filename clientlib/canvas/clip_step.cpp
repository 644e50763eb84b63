#include "clip_step.h"

#include "clip.h"

#include <utility>

namespace trapeze {
namespace {

std::int64_t pixels_in(const Box& box) {
  return std::int64_t{box.width()} * box.height();
}

/// Draws `request` through `outer` onto a new mask, which multiplies the two.
Layer multiply(const std::shared_ptr<Device>& device, const Layer* outer, const Box& box,
               Composite request) {
  Layer mask{Surface(device, box.size(), Format::a8), box.origin()};
  Clip{box}.point_at(request, mask);
  if (outer != nullptr) request.clip = {outer->surface.id(), outer->origin - mask.origin};
  request.source = {premultiply(Color{})};
  if (request.mask) mask.localize(*request.mask, *request.mask);
  device->composite(request);
  return mask;
}

}  // namespace

ClipStep::ClipStep(std::shared_ptr<ClipStep> outer, const Box& box,
                   std::span<const Trapezoid> shape, Depth depth, Mode mode)
    : outer_(std::move(outer)),
      bytes_(shape.size_bytes()),
      box_(box),
      shape_(shape.begin(), shape.end()),
      depth_(depth),
      mode_(mode) {
  if (!outer_) return;
  first_ = outer_->first_;
  length_ += outer_->length_;
  bytes_ += outer_->bytes_;
}

ClipStep::ClipStep(Layer mask) : bytes_(pixels_in(mask.bounds())), mask_(std::move(mask)) {}

Layer ClipStep::draw_mask(const std::shared_ptr<Device>& device, ClipStep* outer, const Box& box,
                          const Composite& request) {
  const Layer* through = outer != nullptr ? &outer->mask_for(device, box) : nullptr;
  return multiply(device, through, box, request);
}

const Layer& ClipStep::mask_for(const std::shared_ptr<Device>& device, const Box& needed) {
  if (mask_ && has_mask_for(needed)) return *mask_;

  // What is drawn next is likely to lie close by.
  constexpr int kMargin = 32;
  Box part = intersection(box_, {needed.left - kMargin, needed.top - kMargin,
                                 needed.right + kMargin, needed.bottom + kMargin});
  std::vector<std::pair<ClipStep*, Box>> missing;
  ClipStep* step = this;
  do {
    part = step->choose_part(part);
    missing.emplace_back(step, part);
    step = step->outer_.get();
  } while (step != nullptr && !step->has_mask_for(part));

  const Layer* outer = step != nullptr && step->mask_ ? &*step->mask_ : nullptr;
  for (; !missing.empty(); missing.pop_back()) {
    const auto [inner, box] = missing.back();
    inner->mask_.reset();
    inner->thin_out_masks();
    outer = &inner->mask_.emplace(
        multiply(device, outer, box,
                 {.geometry = inner->shape_, .depth = inner->depth_, .mode = inner->mode_}));
  }
  return *outer;
}

void ClipStep::apply(Composite& request, const Layer& layer, const Box& needed) {
  const Layer& mask = mask_for(layer.surface.device(), needed);
  request.clip = {mask.surface.id(), mask.origin - layer.origin};
}

/// Takes the whole box once the parts have cost a quarter of it, which bounds what they can waste.
Box ClipStep::choose_part(const Box& needed) {
  constexpr std::int64_t kRequestPixels = 4096;
  constexpr std::int64_t kTrapezoidPixels = 64;
  spent_ += pixels_in(needed) + kRequestPixels + kTrapezoidPixels * std::ssize(shape_);
  return 4 * spent_ < pixels_in(box_) ? needed : box_;
}

/// Keeps the masks of the nearest steps, of every second one beyond those, then of every fourth,
/// and so on. A chain holds about 4 log₂ n masks, and unwinding it draws each only a few times.
void ClipStep::thin_out_masks() {
  constexpr int kNearest = 8;
  for (ClipStep* step = outer_.get(); step != nullptr; step = step->outer_.get()) {
    const int spacing = step->length_ & -step->length_;
    if (length_ - step->length_ >= kNearest * spacing && !step->shape_.empty()) step->mask_.reset();
  }
}

void ClipStep::drop_masks() {
  for (ClipStep* step = this; step != nullptr && !step->shape_.empty(); step = step->outer_.get())
    step->mask_.reset();
}

}  // namespace trapeze
