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
};

/// A format's row in `kFormats`.
struct FormatInfo {
  Format format;
  std::string_view name;
  int bytes_per_pixel;
  int alpha_bits;
};

/// Every format, in the order of its value.
inline constexpr std::array kFormats{
    FormatInfo{Format::argb32, "argb32", 4, 8},
    FormatInfo{Format::xrgb32, "xrgb32", 4, 0},
    FormatInfo{Format::a8, "a8", 1, 8},
};

/// The row of `format`.
constexpr const FormatInfo& describe(Format format) {
  return kFormats[static_cast<std::size_t>(format)];
}

}  // namespace trapeze
