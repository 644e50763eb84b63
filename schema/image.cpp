#include <trapeze/error.h>
#include <trapeze/image.h>
#include <trapeze/limits.h>

#include <fmt/core.h>

#include <cstring>

namespace trapeze {

void check_size(Size size) {
  if (std::min(size.width, size.height) < 1 ||
      std::max(size.width, size.height) > limits::kSurfaceSide) {
    throw Error(fmt::format("size {}x{}: each side must be from 1 to {} pixels", size.width,
                            size.height, limits::kSurfaceSide));
  }
  if (std::int64_t{size.width} * size.height > limits::kSurfacePixels) {
    throw Error(fmt::format("size {}x{}: the limit is {} pixels", size.width, size.height,
                            limits::kSurfacePixels));
  }
}

Image::Image(Size size, Format format) : size_(size), format_(format) {
  check_size(size);
  bytes_.resize(stride() * size.height);
}

Premultiplied Image::pixel(int x, int y) const {
  const std::byte* at = view().row(y) + x * describe(format_).bytes_per_pixel;
  if (format_ == Format::a8) return {std::to_integer<std::uint32_t>(*at) << 24};
  std::uint32_t argb = 0;
  std::memcpy(&argb, at, sizeof argb);
  return {format_ == Format::xrgb32 ? argb | 0xFF000000 : argb};
}

void Image::set_pixel(int x, int y, Premultiplied value) {
  std::byte* at = mutable_view().row(y) + x * describe(format_).bytes_per_pixel;
  if (format_ == Format::a8) {
    *at = std::byte{value.alpha()};
    return;
  }
  const std::uint32_t argb = format_ == Format::xrgb32 ? value.argb | 0xFF000000 : value.argb;
  std::memcpy(at, &argb, sizeof argb);
}

}  // namespace trapeze
