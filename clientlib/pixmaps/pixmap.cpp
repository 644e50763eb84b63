#include <trapeze/pixmap.h>

#include <trapeze/limits.h>

#include <fmt/core.h>

#include <cstring>

namespace trapeze {

std::size_t detail::check_pixmap_size(Size size) {
  const std::int64_t count = std::int64_t{size.width} * size.height;
  if (std::min(size.width, size.height) >= 0 &&
      std::max(size.width, size.height) <= limits::kSurfaceSide &&
      count <= limits::kSurfacePixels) {
    return count;
  }
  throw Error(fmt::format("a pixmap has sides from 0 to {} and at most {} pixels, not {} by {}",
                          limits::kSurfaceSide, limits::kSurfacePixels, size.width, size.height));
}

void detail::check_pixmap_offset(Offset offset) {
  const auto [least, most] = std::minmax(offset.x, offset.y);
  if (least >= -limits::kOffset && most <= limits::kOffset) return;
  throw Error(fmt::format("the position ({}, {}) is further than {} from a pixmap's origin",
                          offset.x, offset.y, limits::kOffset));
}

void detail::check_pixmap_box(const Box& box) {
  check_pixmap_offset({box.left, box.top});
  check_pixmap_offset({box.right, box.bottom});
}

void detail::throw_outside_pixmap(Offset position, Size size) {
  throw Error(fmt::format("({}, {}) is outside a pixmap of {} by {}", position.x, position.y,
                          size.width, size.height));
}

Pixmap<Premultiplied> to_pixmap(const Image& image) {
  return Pixmap<Premultiplied>::generate(image.size(),
                                         [&](int x, int y) { return image.pixel(x, y); });
}

Image to_image(const Pixmap<Premultiplied>& pixels, Format format) {
  Image image(pixels.size(), format);
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) image.set_pixel(x, y, pixels.at(x, y));
  }
  return image;
}

Image to_image(const Pixmap<Color>& colors) {
  return to_image(colors.mapped(premultiply));
}

Image to_image(const Pixmap<std::uint8_t>& alphas) {
  Image image(alphas.size(), Format::a8);
  std::memcpy(image.mutable_view().data, alphas.values().data(), alphas.values().size());
  return image;
}

}  // namespace trapeze
