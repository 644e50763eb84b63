// Drawing one rectangle of an image into another.

#include "canvas_state.h"
#include "paint/aligned.h"

#include <trapeze/error.h>

#include <algorithm>
#include <cmath>

namespace trapeze {
namespace {

/// The part of `rect` that lies on an image of that size. Its sides are not negative.
Rect cropped_to(const Rect& rect, Size size) {
  const auto x = [&](double edge) { return std::clamp<double>(edge, 0, size.width); };
  const auto y = [&](double edge) { return std::clamp<double>(edge, 0, size.height); };
  return {x(std::min(rect.x, rect.right())), y(std::min(rect.y, rect.bottom())),
          std::abs(x(rect.right()) - x(rect.x)), std::abs(y(rect.bottom()) - y(rect.y))};
}

/// The pixels that a rectangle reaches into, by more than the error of scaling it.
Box pixels_reached(const Rect& rect) {
  constexpr double kError = 1e-9;
  const auto down = [](double edge) { return static_cast<int>(std::floor(edge + kError)); };
  const auto up = [](double edge) { return static_cast<int>(std::ceil(edge - kError)); };
  return {down(rect.x), down(rect.y), up(rect.right()), up(rect.bottom())};
}

/// An image as a source whose units are its pixels.
Source in_pixels(const Surface& image) {
  return Source(image).transformed(Transform::scaling(image.scale(), image.scale()));
}

/// The same for a copy of one box of it.
Source copy_of(const Surface& image, const Box& box) {
  const Surface copy(image.device(), box.size(), image.format());
  Canvas canvas(copy);
  canvas.translate(-box.left, -box.top);
  canvas.set_source(in_pixels(image).with_quality(Quality::fast));
  canvas.paint();
  return {copy, {1.0 * box.left, 1.0 * box.top}};
}

}  // namespace

void Canvas::draw_image(const Surface& image, const Rect& to, double opacity) {
  draw_image(image, rect_of(Box::of(image.extent())), to, opacity);
}

void Canvas::draw_image(const Surface& image, const Rect& from, const Rect& to, double opacity) {
  check_opacity(opacity);
  impl_->check_device(*image.device());
  const double scale = image.scale();
  const Rect wanted{from.x * scale, from.y * scale, from.width * scale, from.height * scale};
  if (!std::isfinite(wanted.right() + wanted.bottom() + to.right() + to.bottom()))
    throw Error("the rectangles of an image must be finite");
  const Rect part = cropped_to(wanted, image.size());
  const Box box = pixels_reached(part);
  if (box.empty() || part.width == 0 || part.height == 0) return fill_rect({}, opacity);

  const Transform fit = Transform::translation(to.x, to.y) *
                        Transform::scaling(to.width / wanted.width, to.height / wanted.height) *
                        Transform::translation(-wanted.x, -wanted.y);
  // Filters read the neighbours of a pixel, and only the edge of a surface stops them. So a part
  // gets a surface of its own, unless each pixel of the target shows just one of the image's.
  // A page has no such pixels: its viewer filters at a resolution of its own.
  Source pixels = in_pixels(image);
  const bool is_one_to_one = impl_->recorder == nullptr && stripes() == Stripes::none &&
                             aligned_box(impl_->place(pixels.transformed(fit)));
  if (!is_one_to_one && box != Box::of(image.size())) pixels = copy_of(image, box);

  const Scope restores = scope();
  set_source(pixels.extended(Extend::pad).transformed(fit));
  // Mapping an uncropped rectangle would only add rounding errors to `to`.
  fill_rect(part == wanted ? to : fit.map_bounds(part), opacity);
}

}  // namespace trapeze
