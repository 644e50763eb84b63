// A canvas lent out, to a block of code or to a child, and its regions, position and lengths.

#include "../canvas_state.h"

#include <trapeze/error.h>
#include <trapeze/region.h>

#include <algorithm>
#include <cmath>

namespace trapeze {

Canvas::Scope::Scope(Impl& canvas) : canvas_(canvas) {
  canvas.stack.push_back({canvas.state, false, this});
}

// Its entry has gone already if a group that began before it has ended.
Canvas::Scope::~Scope() {
  std::vector<Saved>& stack = canvas_.stack;
  const auto own = std::ranges::find(stack, this, &Saved::scope);
  if (own == stack.end()) return;
  canvas_.state = std::move(own->state);
  stack.erase(own, stack.end());
}

Canvas::Scope Canvas::scope() {
  return Scope(*impl_);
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

Canvas Canvas::child(const Rect& area) const {
  Canvas inner(target());
  inner.impl_->state = impl_->state;
  inner.clip(Path().add_rect(area));
  inner.translate(area.x, area.y);
  inner.impl_->home = inner.transform();
  inner.move_to({});
  return inner;
}

void Canvas::reset_transform() {
  impl_->state.transform = impl_->home;
}

// A region's path rounds the corners that set operations made, and its trapezoids do not. But those
// cannot be transformed, and on paper they would be many shapes.
bool Canvas::Impl::takes_trapezoids() const {
  return recorder == nullptr && state.transform == Transform{};
}

void Canvas::clip(const Region& region) {
  if (impl_->takes_trapezoids()) return clip(region.trapezoids());
  clip(region.path());
}

void Canvas::fill(const Region& region, double opacity) {
  if (impl_->takes_trapezoids()) return impl_->fill(region.trapezoids(), opacity);
  fill(region.path(), FillRule::nonzero, opacity);
}

void Canvas::move_to(Point position) {
  const Point pixels = transform()(position);
  if (!std::isfinite(pixels.x + pixels.y)) throw Error("a position must be finite");
  impl_->state.position = pixels;
}

Point Canvas::position() const {
  const std::optional<Transform> to_user = transform().inverse();
  return to_user ? (*to_user)(impl_->state.position) : Point{};
}

void Canvas::line_to(Point end) {
  stroke(Path().move_to(position()).line_to(end));
  move_to(end);
}

void Canvas::show(const Text& text) {
  const Point start = position();
  fill(text, start);
  move_to(start + Point{text.advance(), 0});
}

double Canvas::units(Length length) const {
  return in_units(length, target().scale());
}

double Canvas::resolution() const {
  return kUnitsPerInch * target().scale();
}

Length Canvas::pixel_size() const {
  return {.inches = 1 / resolution()};
}

Length Canvas::thin_line() const {
  return {.pixels = std::max(1.0, std::floor(target().scale()))};
}

}  // namespace trapeze
