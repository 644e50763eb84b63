#pragma once

#include <trapeze/api.h>
#include <trapeze/color.h>
#include <trapeze/format.h>
#include <trapeze/geometry.h>

#include <cstddef>
#include <span>
#include <vector>

namespace trapeze {

/// Rows of pixels that someone else owns. They need no alignment.
template <typename Byte>
struct BasicImageView {
  Byte* data = nullptr;
  Size size;
  Format format = Format::argb32;
  std::size_t stride = 0;  ///< Bytes from the start of one row to the start of the next.

  /// The bytes of pixels in each row.
  constexpr std::size_t row_bytes() const {
    return static_cast<std::size_t>(size.width) * describe(format).bytes_per_pixel;
  }
  constexpr Byte* row(int y) const { return data + y * stride; }

  /// The pixels of `box`, which must lie inside.
  constexpr BasicImageView part(const Box& box) const {
    return {row(box.top) + box.left * describe(format).bytes_per_pixel, box.size(), format, stride};
  }
};
using ImageView = BasicImageView<const std::byte>;
using MutableImageView = BasicImageView<std::byte>;

/// Throws an `Error` unless a surface or an image may have `size`.
TRAPEZE_API void check_size(Size size);

/// Pixels in the application's memory, in rows without gaps.
class TRAPEZE_API Image {
 public:
  /// An image with no pixels.
  Image() = default;
  /// An image of zero bytes: transparent, or black in xrgb32. Throws if `size` is past the limits.
  explicit Image(Size size, Format format = Format::argb32);

  Size size() const { return size_; }
  Format format() const { return format_; }

  ImageView view() const { return {bytes_.data(), size_, format_, stride()}; }
  MutableImageView mutable_view() { return {bytes_.data(), size_, format_, stride()}; }
  std::span<const std::byte> bytes() const { return bytes_; }

  /// The pixel at a position inside the image, whatever the format. a16 is rounded to 8 bits.
  Premultiplied pixel(int x, int y) const;
  /// Stores what the format keeps of `value` at a position inside the image.
  void set_pixel(int x, int y, Premultiplied value);

  friend bool operator==(const Image&, const Image&) = default;

 private:
  std::size_t stride() const {
    return static_cast<std::size_t>(size_.width) * describe(format_).bytes_per_pixel;
  }

  Size size_;
  Format format_ = Format::argb32;
  std::vector<std::byte> bytes_;
};

}  // namespace trapeze
