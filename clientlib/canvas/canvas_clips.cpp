// Where a canvas draws: its clips and groups.

#include "canvas_state.h"
#include "devices/luminance.h"
#include "devices/recorder.h"
#include "paint/aligned.h"
#include "tangle_mask.h"

#include <trapeze/error.h>
#include <trapeze/region.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace trapeze {

void Canvas::Impl::clip(std::span<const Trapezoid> shape) {
  state.clip = narrow(state.clip, target.device(), shape, state.depth(), state.mode, is_seamless());
}

void Canvas::clip(const Path& path, FillRule rule) {
  const OriginalScope from(impl_->recorder, [&] { return Filled{&path, rule, transform()}; });
  tessellation::Cutter& cutter = impl_->cutter;
  const Tessellation how = impl_->tessellation();
  cutter.fill(path, rule, how);
  if (const auto cut = impl_->cut(how)) return impl_->clip(*cut);
  if (cutter.tangle_bounds().empty()) return impl_->clip({});
  State& state = impl_->state;
  const Layer mask = tangle_mask(cutter, target().device(), {state.depth()});
  state.clip = narrow({mask.bounds(), state.clip.step}, target().device(), mask.as_source(), false);
}

void Canvas::clip(const Region& region) {
  if (impl_->takes_trapezoids()) return clip(region.trapezoids());
  clip(region.path());
}

void Canvas::clip(std::span<const Box> boxes) {
  std::vector<Trapezoid> shape;
  for (const Box& whole : boxes) {
    const Box box = intersection(whole, clip_bounds());
    if (!box.empty()) shape.push_back(as_trapezoid(box));
  }
  impl_->clip(shape);
}

void Canvas::clip(std::span<const Trapezoid> trapezoids) {
  impl_->clip(trapezoids);
}

void Canvas::clip(std::span<const Point> corners, Topology topology) {
  tessellate_triangles(corners, topology, transform(), impl_->triangles);
  impl_->clip(impl_->triangles);
}

void Canvas::clip(const Source& mask) {
  impl_->state.clip =
      narrow(impl_->state.clip, target().device(), impl_->place(mask), impl_->is_seamless());
}

Box Canvas::clip_bounds() const {
  return impl_->state.clip.box;
}

void Canvas::group(double opacity, const std::function<void()>& draw) {
  check_opacity(opacity);
  const Scope discards_on_failure = scope();
  begin_group();
  {
    const Scope closes_what_is_left_open = scope();
    draw();
  }
  end_group(opacity);
}

void Canvas::begin_group(const std::optional<Rect>& bounds) {
  impl_->begin_group(bounds, impl_->is_seamless());
}

void Canvas::begin_seamless(const std::optional<Rect>& bounds) {
  impl_->begin_group(bounds, true);
}

void Canvas::Impl::begin_group(const std::optional<Rect>& bounds, bool is_seamless) {
  Box box = state.clip.box;
  if (bounds) {
    const Rect mapped = state.transform.map_bounds(*bounds);
    if (std::isnan(mapped.right() + mapped.bottom()))
      throw Error("a group's bounds must be numbers");
    box = pixels_under(mapped, box);
  }
  Layer layer = Layer::around(box, target.device(), is_seamless);
  const Size size = layer.surface.size();
  push(true, nullptr, std::uint64_t{4} * size.width * size.height);
  state.layer = std::move(layer);
  // With no bounds to go by, a group learns them from what is drawn.
  state.drawn = bounds || recorder != nullptr ? nullptr : std::make_shared<Box>();
  state.clip = {box};
  state.op = Operator::over;
  state.operations.reset();
}

Source Canvas::Impl::leave_group() {
  const auto group = std::find_if(stack.rbegin(), stack.rend(), std::mem_fn(&Saved::begins_group));
  if (group == stack.rend()) throw Error("there is no group to end");
  Source layer = state.layer.as_source();
  state = std::move(group->state);
  stack.erase(std::prev(group.base()), stack.end());
  return layer;
}

void Canvas::end_group(double opacity) {
  check_opacity(opacity);
  const State& state = impl_->state;
  const Box drawn = state.drawn ? state.drawn->moved(state.layer.origin) : state.layer.bounds();
  const Source layer = impl_->leave_group();
  // In linear light, even a transparent source rounds the pixels under it.
  impl_->paint(layer.operand(), state.linear_light ? visible_box(layer, clip_bounds()) : drawn,
               opacity);
}

Source Canvas::take_group() {
  return impl_->in_user_space(impl_->leave_group());
}

Source Canvas::take_luminance() {
  const Layer group = impl_->state.layer;
  impl_->leave_group();
  Layer mask = Layer::around(group.bounds(), target().device(), false, Format::a8);
  if (impl_->recorder != nullptr) {
    impl_->recorder->write_luminance(mask.surface.id(), group.surface.id());
  } else {
    mask.surface.write(luminance_of(group.surface.read()).view());
  }
  return impl_->in_user_space(mask.as_source());
}

Source Canvas::backdrop() const {
  const Layer& layer = impl_->state.layer;
  const Layer copy = Layer::around(layer.bounds(), target().device(), impl_->is_seamless());
  Canvas canvas(copy.surface);
  const double scale = layer.surface.scale();
  canvas.scale(scale, scale);
  canvas.set_source(layer.surface);
  canvas.paint();
  return impl_->in_user_space(copy.as_source());
}

Source Canvas::Impl::in_user_space(const Source& placed) const {
  const std::optional<Transform> to_user = state.transform.inverse();
  return to_user ? placed.transformed(*to_user) : Color::transparent();
}

}  // namespace trapeze
