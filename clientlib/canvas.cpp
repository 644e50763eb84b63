#include <trapeze/canvas.h>

#include "clip.h"
#include "layer.h"

#include <trapeze/error.h>
#include <trapeze/tessellator.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

namespace trapeze {
namespace {

/// All that `save` remembers.
struct State {
  Layer layer;  ///< Where drawing goes.
  Clip clip;
  Source source;  ///< Placed in the target's pixels.
  Transform transform;
  Pen pen;
  Operator op = Operator::over;
  Depth depth = Depth::eight;
  Mode mode = Mode::precise;
  double flatness = 0.1;
};

struct Saved {
  State state;
  bool begins_group;
};

std::optional<Operand> mask_for(double opacity) {
  if (opacity == 1) return std::nullopt;
  if (!(opacity >= 0 && opacity <= 1)) {
    throw Error(fmt::format("opacity must be from 0 to 1, not {}", opacity));
  }
  return Operand{premultiply(Color{}.faded(opacity))};
}

}  // namespace

class Canvas::Impl {
 public:
  explicit Impl(Surface surface)
      : target(std::move(surface)),
        device(*target.device()),
        state{{target, {}}, {Box::of(target.size())}} {}

  Tessellation tessellation() const { return {state.transform, state.flatness, state.clip.box}; }

  /// From the user's coordinates to the target's pixels.
  Source place(const Source& source) const {
    if (source.surface() && source.surface()->device().get() != &device) {
      throw Error("a source's surface must be on the same device as the canvas");
    }
    return source.transformed(state.transform);
  }

  void draw(const Source& source, const std::optional<Operand>& mask, const Geometry& geometry) {
    if (state.clip.box.empty()) return;
    state.clip.aim(request_, state.layer);
    request_.op = state.op;
    request_.source = state.layer.localize(source.operand());
    request_.mask.reset();
    if (mask) request_.mask = state.layer.localize(*mask);
    request_.geometry = geometry;
    request_.depth = state.depth;
    request_.mode = state.mode;
    request_.mask_blends = state.op == Operator::src || state.op == Operator::clear;
    device.composite(request_);
  }

  /// Returns the innermost group's layer. Saves that it left open end with it.
  Source leave_group() {
    const auto group =
        std::find_if(stack.rbegin(), stack.rend(), std::mem_fn(&Saved::begins_group));
    if (group == stack.rend()) throw Error("there is no group to end");
    Source layer = state.layer.as_source();
    state = std::move(group->state);
    stack.erase(std::prev(group.base()), stack.end());
    return layer;
  }

  Surface target;
  Device& device;
  State state;
  std::vector<Saved> stack;
  Tessellator tessellator;

 private:
  Composite request_;
};

Canvas::Canvas(Surface target) : impl_(std::make_unique<Impl>(std::move(target))) {}
Canvas::Canvas(Canvas&&) noexcept = default;
Canvas& Canvas::operator=(Canvas&&) noexcept = default;
Canvas::~Canvas() = default;

const Surface& Canvas::target() const {
  return impl_->target;
}

void Canvas::save() {
  impl_->stack.push_back({impl_->state, false});
}

void Canvas::restore() {
  std::vector<Saved>& stack = impl_->stack;
  if (stack.empty() || stack.back().begins_group) throw Error("restore has no save to match");
  impl_->state = std::move(stack.back().state);
  stack.pop_back();
}

void Canvas::translate(double x, double y) {
  concat(Transform::translation(x, y));
}

void Canvas::scale(double x, double y) {
  concat(Transform::scaling(x, y));
}

void Canvas::rotate(double degrees) {
  concat(Transform::rotation(degrees));
}

void Canvas::concat(const Transform& transform) {
  set_transform(impl_->state.transform * transform);
}

void Canvas::set_transform(const Transform& transform) {
  if (!transform.is_finite()) throw Error("a transform must be finite");
  impl_->state.transform = transform;
}

const Transform& Canvas::transform() const {
  return impl_->state.transform;
}

void Canvas::set_source(const Source& source) {
  impl_->state.source = impl_->place(source);
}

void Canvas::set_operator(Operator op) {
  impl_->state.op = op;
}

void Canvas::set_pen(Pen pen) {
  pen.check();
  impl_->state.pen = std::move(pen);
}

const Pen& Canvas::pen() const {
  return impl_->state.pen;
}

void Canvas::set_edges(Edges edges) {
  impl_->state.depth = edges == Edges::sharp ? Depth::one : Depth::eight;
}

void Canvas::set_mode(Mode mode) {
  impl_->state.mode = mode;
}

void Canvas::set_flatness(double pixels) {
  if (!(pixels > 0)) throw Error(fmt::format("flatness must be positive, not {}", pixels));
  impl_->state.flatness = pixels;
}

void Canvas::clip(const Path& path, FillRule rule) {
  State& state = impl_->state;
  state.clip =
      narrow(state.clip, target().device(),
             impl_->tessellator.fill(path, rule, impl_->tessellation()), state.depth, state.mode);
}

void Canvas::clip(const Source& mask) {
  impl_->state.clip = narrow(impl_->state.clip, target().device(), impl_->place(mask));
}

Box Canvas::clip_bounds() const {
  return impl_->state.clip.box;
}

void Canvas::paint(double opacity) {
  impl_->draw(impl_->state.source, mask_for(opacity), Everywhere{});
}

void Canvas::mask(const Source& mask) {
  const Source placed = impl_->place(mask);
  impl_->draw(impl_->state.source, placed.operand(), Everywhere{});
}

void Canvas::fill(const Path& path, FillRule rule, double opacity) {
  impl_->draw(impl_->state.source, mask_for(opacity),
              impl_->tessellator.fill(path, rule, impl_->tessellation()));
}

void Canvas::stroke(const Path& path, double opacity) {
  impl_->draw(impl_->state.source, mask_for(opacity),
              impl_->tessellator.stroke(path, pen(), impl_->tessellation()));
}

void Canvas::fill(std::span<const Trapezoid> trapezoids) {
  impl_->draw(impl_->state.source, std::nullopt, trapezoids);
}

void Canvas::begin_group(const std::optional<Rect>& bounds) {
  State& state = impl_->state;
  Box box = state.clip.box;
  if (bounds) {
    const Rect mapped = state.transform.map_bounds(*bounds);
    if (std::isnan(mapped.right() + mapped.bottom()))
      throw Error("a group's bounds must be numbers");
    box = pixels_under(mapped, box);
  }
  Layer layer{Surface(target().device(), box.empty() ? Size{1, 1} : box.size()), box.origin()};
  impl_->stack.push_back({state, true});
  state.layer = std::move(layer);
  state.clip = {box};
  state.op = Operator::over;
}

void Canvas::end_group(double opacity) {
  const std::optional<Operand> mask = mask_for(opacity);
  impl_->draw(impl_->leave_group(), mask, Everywhere{});
}

Source Canvas::take_group() {
  const Source layer = impl_->leave_group();
  const std::optional<Transform> to_user = transform().inverse();
  return to_user ? layer.transformed(*to_user) : Color::transparent();
}

}  // namespace trapeze
