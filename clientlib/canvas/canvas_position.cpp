// A canvas's current position, and lengths on its target.

#include "canvas_state.h"

#include <trapeze/error.h>

#include <algorithm>
#include <cmath>

namespace trapeze {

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
