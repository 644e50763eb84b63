#include <trapeze/error.h>
#include <trapeze/image.h>
#include <trapeze/limits.h>
#include <values/huge_pages.h>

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
  const std::size_t bytes = stride() * size.height;
  bytes_.reserve(bytes);
  prefer_huge_pages(bytes_.data(), bytes);
  bytes_.resize(bytes);
}

Premultiplied Image::pixel(int x, int y) const {
  const std::byte* at = view().row(y) + x * describe(format_).bytes_per_pixel;
  if (describe(format_).bytes_per_pixel == 1) return {std::to_integer<std::uint32_t>(*at) << 24};
  if (format_ == Format::a16) {
    std::uint16_t alpha = 0;
    std::memcpy(&alpha, at, sizeof alpha);
    return {(alpha + 128U) / 257 << 24};
  }
  std::uint32_t argb = 0;
  std::memcpy(&argb, at, sizeof argb);
  return {format_ == Format::xrgb32 ? argb | 0xFF000000 : argb};
}

void Image::set_pixel(int x, int y, Premultiplied value) {
  std::byte* at = mutable_view().row(y) + x * describe(format_).bytes_per_pixel;
  if (format_ == Format::a16) {
    at[0] = at[1] = std::byte{value.alpha()};
    return;
  }
  if (describe(format_).bytes_per_pixel == 1) {
    *at = std::byte{describe(format_).quantize(value.alpha())};
    return;
  }
  const std::uint32_t argb = format_ == Format::xrgb32 ? value.argb | 0xFF000000 : value.argb;
  std::memcpy(at, &argb, sizeof argb);
}

}  // namespace trapeze
