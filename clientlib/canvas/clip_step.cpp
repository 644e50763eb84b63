#include "clip_step.h"

#include "clip.h"
#include "devices/seamless_fallback.h"

#include <algorithm>
#include <utility>

namespace trapeze {
namespace {

std::int64_t pixels_in(const Box& box) {
  return std::int64_t{box.width()} * box.height();
}

/// The whole pixels in the largest upright rectangle among some trapezoids. Most clips are one such
/// rectangle, or one with round corners.
Box interior_of(std::span<const Trapezoid> shape) {
  const auto down = [](Fixed at) { return at.raw >> 16; };
  const auto up = [&](Fixed at) { return down(at) + ((at.raw & 0xFFFF) != 0 ? 1 : 0); };
  Box largest;
  for (const Trapezoid& trapezoid : shape) {
    const auto& [top, bottom, left, right] = trapezoid;
    if (left.a.x != left.b.x || right.a.x != right.b.x || !has_rows(trapezoid)) continue;
    const Box box{up(left.a.x), up(top), down(right.a.x), down(bottom)};
    if (!box.empty() && pixels_in(box) > pixels_in(largest)) largest = box;
  }
  return largest;
}

/// Draws `request` through `outer` onto a new mask, which multiplies the two.
Layer multiply(const std::shared_ptr<Device>& device, const Layer* outer, const Box& box,
               Composite request, bool is_seamless) {
  Layer mask = Layer::around(box, device, is_seamless, Format::a8);
  Clip{box}.point_at(request, mask);
  if (outer != nullptr) request.clip = {outer->surface.id(), outer->origin - mask.origin};
  request.source = {premultiply(Color{})};
  if (request.mask) mask.localize(*request.mask, *request.mask);
  composite_on(*device, request);
  return mask;
}

/// What lies in `box` around trapezoids that stand one below another, as those of a convex shape
/// do. Nothing for any others.
std::optional<std::vector<Trapezoid>> surroundings(std::span<const Trapezoid> shape,
                                                   const Box& box) {
  const Trapezoid all = as_trapezoid(box);
  std::vector<Trapezoid> around;
  Fixed y = std::min(all.top, shape.front().top);
  for (const Trapezoid& trapezoid : shape) {
    if (!has_rows(trapezoid)) continue;
    const auto& [top, bottom, left, right] = trapezoid;
    const auto is_open_at = [&](Fixed at) {
      return x_at(trapezoid.left, at.to_double()) <= x_at(trapezoid.right, at.to_double());
    };
    if (top < y || !is_open_at(top) || !is_open_at(bottom)) return std::nullopt;
    if (y < top) around.push_back({y, top, all.left, all.right});
    around.push_back({top, bottom, all.left, left});
    around.push_back({top, bottom, right, all.right});
    y = bottom;
  }
  around.push_back({y, all.bottom, all.left, all.right});
  return around;
}

}  // namespace

ClipStep::ClipStep(std::shared_ptr<ClipStep> outer, const Box& box,
                   std::span<const Trapezoid> shape, Depth depth, Mode mode, bool is_seamless)
    : outer_(std::move(outer)),
      bytes_(shape.size_bytes()),
      box_(box),
      interior_(intersection(interior_of(shape), outer_ ? outer_->interior_ : box)),
      shape_(shape.begin(), shape.end()),
      depth_(depth),
      mode_(mode),
      is_seamless_(is_seamless) {
  if (!outer_) return;
  first_ = outer_->first_;
  length_ += outer_->length_;
  bytes_ += outer_->bytes_;
}

ClipStep::ClipStep(Layer mask)
    : bytes_(pixels_in(mask.bounds()) * describe(mask.surface.format()).bytes_per_pixel),
      mask_(std::move(mask)) {}

Layer ClipStep::draw_mask(const std::shared_ptr<Device>& device, ClipStep* outer, const Box& box,
                          const Composite& request, bool is_seamless) {
  const Layer* through = outer != nullptr ? &outer->mask_for(device, box) : nullptr;
  return multiply(device, through, box, request, is_seamless);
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

  for (auto next = missing.rbegin(); next + 1 != missing.rend(); ++next)
    next->first->draw(device, next->second, *this);
  const Layer& mask = draw(device, missing.front().second, *this);
  for (; step != nullptr; step = step->outer_.get()) {
    if (!step->stays_under(*this)) step->mask_.reset();
  }
  return mask;
}

/// Draws `part` of the mask on the way to `innermost`. The outer step has that part of its own.
const Layer& ClipStep::draw(const std::shared_ptr<Device>& device, const Box& part,
                            const ClipStep& innermost) {
  mask_.reset();
  drawn_ = part;
  Composite request{.geometry = shape_, .depth = depth_, .mode = mode_};
  if (!outer_ || !outer_->mask_)
    return mask_.emplace(multiply(device, nullptr, part, request, is_seamless_));
  if (outer_->stays_under(innermost))
    return mask_.emplace(multiply(device, &*outer_->mask_, part, request, is_seamless_));

  // The outer mask is spare. Clearing it around the shape gives the same product, and touches only
  // those pixels.
  Layer spare = std::move(*outer_->mask_);
  outer_->mask_.reset();
  const auto around = surroundings(shape_, part);
  if (!around) return mask_.emplace(multiply(device, &spare, part, request, is_seamless_));
  Clip{part}.point_at(request, spare);
  request.op = Operator::clear;
  request.mask_blends = true;
  request.geometry = *around;
  composite_on(*device, request);
  return mask_.emplace(std::move(spare));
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
  if (4 * spent_ < pixels_in(box_)) return needed;
  spent_ = 0;
  return box_;
}

/// Keeps the masks of the nearest steps, of every second one beyond those, then of every fourth,
/// and so on. A chain holds about 4 log₂ n masks, and unwinding it draws each only a few times.
bool ClipStep::stays_under(const ClipStep& innermost) const {
  constexpr int kNearest = 8;
  const int spacing = length_ & -length_;
  return shape_.empty() || innermost.length_ - length_ < kNearest * spacing;
}

void ClipStep::drop_masks() {
  for (ClipStep* step = this; step != nullptr && !step->shape_.empty(); step = step->outer_.get())
    step->mask_.reset();
}

}  // namespace trapeze
