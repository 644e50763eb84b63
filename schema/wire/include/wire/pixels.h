#pragma once

#include <trapeze.capnp.h>
#include <trapeze/image.h>
#include <wire/descriptor.h>

#include <cstddef>
#include <vector>

namespace trapeze::wire {

/// Consecutive rows of an image: what one `Pixels` carries.
struct Band {
  Size whole;
  Format format = Format::argb32;
  int first_row = 0;
  int rows = 0;

  /// The top rows of an image: as many as fit `bytes`, and at least one.
  static Band first(Size whole, Format format, std::size_t bytes);
  /// The band below, which has no rows once the image ends.
  Band next() const;

  /// Where it lies in the image.
  Box box() const { return {0, first_row, whole.width, first_row + rows}; }
  bool is_last() const { return first_row + rows == whole.height; }
  std::size_t row_bytes() const {
    return static_cast<std::size_t>(whole.width) * describe(format).bytes_per_pixel;
  }
  std::size_t bytes() const { return row_bytes() * rows; }

  /// Its pixels, given where they start.
  template <typename Byte>
  BasicImageView<Byte> view(Byte* data) const {
    return {data, box().size(), format, row_bytes()};
  }
};

/// Copies between views of one size and format.
void copy_pixels(const ImageView& from, const MutableImageView& to);

/// Throws an `Error` if there is no such format.
Format decode(protocol::Format format);

/// Describes `band`, and returns the room for its pixels in the message.
MutableImageView encode_inline(const Band& band, protocol::Pixels::Builder out);
/// Describes `band`, whose pixels travel in shared memory.
void encode_shared(const Band& band, protocol::Pixels::Builder out);

/// A band that has arrived.
struct ReceivedPixels {
  Band band;
  ImageView view;
};

/// The pixels where they lie in the message. Throws an `Error` unless they are whole rows inside an
/// image of a valid size.
ReceivedPixels decode_inline(protocol::Pixels::Reader in);
/// The same for `sharedRows`, which it copies from `memfd` into `room`.
ReceivedPixels decode_shared(protocol::Pixels::Reader in, const Descriptor& memfd,
                             std::vector<std::byte>& room);

/// Throws an `Error` that names `field` unless it is inline and in one piece.
ImageView decode_whole(protocol::Pixels::Reader in, std::string_view field);

/// A small image, in one piece.
inline void encode_whole(const ImageView& image, protocol::Pixels::Builder out) {
  copy_pixels(image, encode_inline({image.size, image.format, 0, image.size.height}, out));
}

}  // namespace trapeze::wire
