#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace trapeze {

/// What a surface or an image holds for each pixel. The values are the protocol's.
enum class Format : std::uint8_t {
  argb32,  ///< A `Premultiplied`.
  xrgb32,  ///< The same, but always opaque: the alpha byte is ignored on the way in, and reads 255.
  a8,      ///< One byte of alpha. The colour is black.
  a1,      ///< The same, but only 0 or 255. Other values round to the nearer on the way in.
  a4,      ///< The same, but only multiples of 17.
  a16,     ///< Two bytes of alpha, in the machine's order.
};

/// A format's row in `kFormats`.
struct FormatInfo {
  Format format;
  std::string_view name;
  int bytes_per_pixel;
  int alpha_bits;

  /// The alpha that a format of one byte keeps for `alpha`.
  constexpr std::uint8_t quantize(std::uint8_t alpha) const {
    const int step = 255 / ((1 << alpha_bits) - 1);
    return static_cast<std::uint8_t>((alpha + step / 2) / step * step);
  }
};

/// Every format, in the order of its value.
inline constexpr std::array kFormats{
    FormatInfo{Format::argb32, "argb32", 4, 8}, FormatInfo{Format::xrgb32, "xrgb32", 4, 0},
    FormatInfo{Format::a8, "a8", 1, 8},         FormatInfo{Format::a1, "a1", 1, 1},
    FormatInfo{Format::a4, "a4", 1, 4},         FormatInfo{Format::a16, "a16", 2, 16},
};

/// The row of `format`.
constexpr const FormatInfo& describe(Format format) {
  return kFormats[static_cast<std::size_t>(format)];
}

}  // namespace trapeze
