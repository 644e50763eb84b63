#pragma once

#include <trapeze/image.h>

#include <cstdint>
#include <span>
#include <vector>

namespace trapeze::share {

/// Codes each picture as its difference from the last, without loss. `page/picture.js` decodes it.
///
/// A frame is 32-bit words, least significant byte first: the picture's width and height, the left,
/// top, right and bottom of what has changed, and then runs. They cover the picture row after row,
/// and may stop short. A run starts with its length times four plus its kind. Pixels are RGBA with
/// straight alpha, as a canvas takes them.
///
/// Vector art is flat colour between edges, so runs remove most of it, and a browser turns them
/// into pixels at the speed of `memset`. It would take longer than a frame to decode a large PNG.
class FrameCoder {
 public:
  enum Run : std::uint32_t {
    kept,      ///< As in the last picture.
    repeated,  ///< The next word, over and over.
    above,     ///< As in the row above, in this picture.
    literal,   ///< A word for each pixel follows.
  };

  /// No pixel outside `changed` differs from the last picture. The result is empty if none does at
  /// all, and lasts until the next call.
  std::span<const std::uint32_t> encode(const Image& picture, Box changed);

 private:
  void encode_row(std::span<const std::uint32_t> pixels, std::size_t start);
  void add(Run kind, std::size_t start, std::size_t length);

  Size size_;
  Format format_{};
  std::vector<std::uint32_t> last_;  ///< What the page has, but in the picture's format.
  bool is_fresh_ = false;            ///< The size is new, so the page has nothing.
  std::vector<std::uint32_t> frame_;
  std::size_t covered_ = 0;  ///< The pixels that the frame's runs have passed.
};

}  // namespace trapeze::share
