#pragma once

#include <trapeze/image.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace trapeze::compositor {

/// The cached coverage of one glyph. Its rows are padded with zeros to whole blocks of 16 bytes.
struct Glyph {
  static constexpr std::size_t kBlock = 16;

  Size size;
  bool has_components = false;  ///< Four bytes a pixel, as in argb32, rather than one.
  std::uint32_t stride = 0;
  std::vector<std::uint8_t> bytes;  ///< Empty for an id that is not in use.
  std::uint64_t serial = 0;         ///< No other glyph in the process has had it.

  ImageView view() const {
    return {std::as_bytes(std::span(bytes)).data(), size,
            has_components ? Format::argb32 : Format::a8, stride};
  }

  static std::size_t stride_for(const ImageView& coverage) {
    return (coverage.row_bytes() + kBlock - 1) / kBlock * kBlock;
  }
};

}  // namespace trapeze::compositor
