// How the painter makes a source of pixels.

#include "dither.h"
#include "painter.h"

#include <algorithm>
#include <cmath>

namespace trapeze::svg {
namespace {

/// The longest step through an image, in its pixels, that `Quality::best` takes with no gaps.
constexpr double kLongestSmoothStep = 32;

/// A side of an image, divided by the power of two that leaves a step of about four pixels.
int reduced_side(int side, double step) {
  return std::max(1, side >> (std::ilogb(std::clamp(step, 4.0, 65536.0)) - 2));
}

}  // namespace

Source Painter::bitmap_source(const Bitmap& bitmap, Canvas& canvas) {
  const Image& image = *bitmap.pixels;
  if (image.bytes().empty()) return Color::transparent();
  const std::shared_ptr<Device>& device = canvas.target().device();
  const bool is_print = device->capabilities().keeps_vectors;
  const auto upload = [&](Size size, const auto& make) {
    const std::tuple key{&image, size.width, size.height};
    if (!uploads_.contains(key)) uploads_.emplace(key, make());
    return uploads_.at(key);
  };
  Surface surface = upload(image.size(), [&] {
    return is_print && bitmap.jpeg ? Surface::decode(device, std::as_bytes(std::span(*bitmap.jpeg)))
                                   : Surface(device, image);
  });

  const Transform map = (canvas.transform() * bitmap.transform).inverse().value_or(Transform{});
  const Point step{std::max(std::abs(map.xx), std::abs(map.xy)),
                   std::max(std::abs(map.yx), std::abs(map.yy))};
  if (!is_print && bitmap.quality == Quality::best &&
      std::max(step.x, step.y) > kLongestSmoothStep) {
    // The copy is kept, since a drawing may show one image many times.
    const Size size{reduced_side(image.size().width, step.x),
                    reduced_side(image.size().height, step.y)};
    surface = upload(size, [&] {
      Canvas smaller(Surface(device, size));
      smaller.set_quality(Quality::mipmap);
      smaller.draw_image(surface, rect_of(Box::of(size)));
      return smaller.target();
    });
  }
  const Transform enlargement =
      Transform::scaling(1.0 * image.size().width / surface.size().width,
                         1.0 * image.size().height / surface.size().height);
  return Source(surface)
      .extended(Extend::pad)
      .with_quality(bitmap.quality)
      .transformed(bitmap.transform * enlargement);
}

Source Painter::dithered_source(const Gradient& gradient, const Rect& ink, Canvas& canvas) {
  const std::optional<Transform> to_user = canvas.transform().inverse();
  const std::optional<Transform> to_gradient = gradient.transform.inverse();
  const Rect mapped = canvas.transform().map_bounds(ink);
  const Rect seen = overlap({mapped.x - 1, mapped.y - 1, mapped.width + 2, mapped.height + 2},
                            rect_of(canvas.clip_bounds()));
  if (!to_user || !to_gradient || !has_area(seen)) return Color::transparent();
  const Box box{static_cast<int>(seen.x), static_cast<int>(seen.y),
                static_cast<int>(std::ceil(seen.right())),
                static_cast<int>(std::ceil(seen.bottom()))};
  const Reservation held = budget_.reserve(box.size());
  const Surface pixels(canvas.target().device(), dithered(gradient, *to_gradient * *to_user, box));
  return Source(pixels, {1.0 * box.left, 1.0 * box.top})
      .with_quality(Quality::fast)
      .transformed(*to_user);
}

}  // namespace trapeze::svg
