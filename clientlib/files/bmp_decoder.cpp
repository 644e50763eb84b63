// The libraries that read all of BMP bring a whole toolkit with them, and the format is small.

#include "decoders.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

namespace trapeze {
namespace {

class BmpDecoder {
 public:
  explicit BmpDecoder(FileBytes file) : file_(file) {
    const std::uint32_t header = number(kInfo, 4);
    const bool is_old = header == kOldestHeader;
    const auto side = [&](int index) {
      return static_cast<std::int32_t>(is_old ? number(18 + 2 * index, 2)
                                              : number(18 + 4 * index, 4));
    };
    is_top_down_ = side(1) < 0;
    size_ = {side(0), std::abs(std::max(side(1), -INT32_MAX))};
    check_size(size_);
    bits_ = number(is_old ? 24 : 28, 2);
    const std::uint32_t coding = header < 20 ? kPlain : number(30, 4);
    has_runs_ = (coding == kRuns8 && bits_ == 8) || (coding == kRuns4 && bits_ == 4);
    const bool has_masks =
        (coding == kMasks || coding == kAlphaMasks) && (bits_ == 16 || bits_ == 32);
    const bool is_depth = bits_ == 24 || (bits_ <= 32 && std::has_single_bit(bits_));
    if (!is_depth || !(coding == kPlain || has_runs_ || has_masks)) {
      throw Error(
          ErrorKind::unsupported,
          fmt::format("unsupported BMP: {} bits a pixel with compression {}", bits_, coding));
    }

    if (bits_ == 16) masks_ = {0x7C00, 0x03E0, 0x001F};
    const std::size_t mask_count = coding == kAlphaMasks || header >= 56 ? 4 : 3;
    for (std::size_t i = 0; has_masks && i < mask_count; ++i) masks_[i] = number(54 + 4 * i, 4);
    start_ = number(10, 4);
    const std::size_t entry = is_old ? 3 : 4;
    for (std::size_t i = 0, at = kInfo + header; bits_ <= 8 && i < 256 && at + entry <= start_;
         at += entry)
      palette_[i++] = Color::rgb(number(at, 3));
    // A few bytes must not claim a gigabyte of memory. Two bytes make a run of 255 pixels.
    number(start_ + stride() * size_.height / (has_runs_ ? 256 : 1), 0);
  }

  Size size() const { return size_; }

  Image decode() const {
    Image image(size_);
    if (has_runs_) {
      decode_runs(image);
      return image;
    }
    for (int y = 0; y < size_.height; ++y) {
      for (int x = 0; x < size_.width; ++x) put(image, {x, y}, sample(start_ + y * stride(), x));
    }
    return image;
  }

 private:
  static constexpr std::size_t kInfo = 14;  // Where the second header starts.
  static constexpr std::uint32_t kOldestHeader = 12;
  static constexpr std::uint32_t kPlain = 0;
  static constexpr std::uint32_t kRuns8 = 1;
  static constexpr std::uint32_t kRuns4 = 2;
  static constexpr std::uint32_t kMasks = 3;
  static constexpr std::uint32_t kAlphaMasks = 6;

  std::size_t stride() const { return (std::size_t{bits_} * size_.width + 31) / 32 * 4; }

  /// Little-endian.
  std::uint32_t number(std::size_t at, std::size_t bytes) const {
    if (at + bytes > file_.size())
      throw Error(ErrorKind::file, "damaged BMP: the file ends too soon");
    std::uint32_t value = 0;
    while (bytes-- > 0) value = value << 8 | std::to_integer<std::uint32_t>(file_[at + bytes]);
    return value;
  }

  /// The bits of a pixel, among those that start at a byte.
  std::uint32_t sample(std::size_t start, std::size_t index) const {
    const std::size_t bit = index * bits_;
    if (bits_ >= 8) return number(start + bit / 8, bits_ / 8);
    return number(start + bit / 8, 1) >> (8 - bits_ - bit % 8) & ((1U << bits_) - 1);
  }

  void put(Image& image, Offset at, std::uint32_t value) const {
    if (at.x >= size_.width || at.y >= size_.height) return;
    const auto level = [value](std::uint64_t mask, std::uint8_t otherwise) {
      return mask == 0 ? otherwise
                       : static_cast<std::uint8_t>(((value & mask) * 255 + mask / 2) / mask);
    };
    const Color color = bits_ <= 8 ? palette_[value]
                                   : Color{level(masks_[0], 0), level(masks_[1], 0),
                                           level(masks_[2], 0), level(masks_[3], 255)};
    image.set_pixel(at.x, is_top_down_ ? at.y : size_.height - 1 - at.y, premultiply(color));
  }

  /// Pixels that the runs skip stay transparent.
  void decode_runs(Image& image) const {
    constexpr int kEndOfRow = 0;
    constexpr int kEndOfImage = 1;
    constexpr int kMove = 2;
    std::size_t next = start_;
    const auto take = [&] { return static_cast<int>(number(next++, 1)); };
    for (Offset at; at.y < size_.height; at.x = std::min(at.x, size_.width)) {
      const int count = take();
      const int code = take();
      if (count > 0) {
        for (int i = 0; i < count; ++i)
          put(image, {at.x++, at.y}, sample(next - 1, i % (8 / bits_)));
      } else if (code == kEndOfRow) {
        at = {0, at.y + 1};
      } else if (code == kEndOfImage) {
        return;
      } else if (code == kMove) {
        at = at + Offset{take(), take()};
      } else {
        for (int i = 0; i < code; ++i) put(image, {at.x++, at.y}, sample(next, i));
        next += (std::size_t{bits_} * code + 15) / 16 * 2;
      }
    }
  }

  FileBytes file_;
  Size size_;
  bool is_top_down_ = false;
  bool has_runs_ = false;
  std::uint32_t bits_ = 0;
  std::size_t start_ = 0;  // Of the pixels.
  std::array<std::uint32_t, 4> masks_{0xFF0000, 0x00FF00, 0x0000FF};
  std::array<Color, 256> palette_{};
};

}  // namespace

bool is_bmp(FileBytes file) {
  return text_of(file).starts_with("BM");
}

Size measure_bmp(FileBytes file) {
  return BmpDecoder(file).size();
}

Image decode_bmp(FileBytes file) {
  return BmpDecoder(file).decode();
}

}  // namespace trapeze
