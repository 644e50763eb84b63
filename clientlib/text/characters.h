#pragma once

#include <trapeze/text.h>

#include <hb.h>

namespace trapeze::text {

/// The characters of spans that follow one another. It borrows the spans.
struct Characters {
  /// Throws an `Error` if they are too long.
  explicit Characters(std::span<const TextSpan> text_spans);

  std::span<const TextSpan> spans;
  std::string utf8;
  std::u32string codes;  ///< As written, but with U+FFFD for each bad byte.
  std::u32string shown;  ///< The same, with each control character replaced by what it means.
  std::vector<std::uint32_t> offsets;  ///< Of each in `utf8`, and then of the end.
  std::vector<std::uint32_t> owners;   ///< Of each, among the spans.
};

/// The characters or the glyphs in a buffer. Throws an `Error` if HarfBuzz ran out of room.
std::span<const hb_glyph_info_t> contents_of(hb_buffer_t* buffer);

}  // namespace trapeze::text
