#include "characters.h"

#include <trapeze/error.h>

#include <fmt/core.h>
#include <values/owned.h>

namespace trapeze::text {
namespace {

/// Well within what HarfBuzz's and FriBidi's 32-bit counts reach.
constexpr std::size_t kMostBytes = std::size_t{1} << 24;

/// Fonts have no glyphs for control characters, so each becomes what it means.
char32_t without_controls(char32_t c) {
  if (c == '\n' || c == U'\u2028' || c == U'\u2029') return '\n';
  if (c == '\t') return ' ';
  const bool is_control = c < 0x20 || (c >= 0x7F && c < 0xA0);
  return is_control ? U'\u200B' : c;
}

}  // namespace

Characters::Characters(std::span<const TextSpan> text_spans) : spans(text_spans) {
  std::size_t bytes = 0;
  for (const TextSpan& span : spans) bytes += span.utf8.size();
  if (bytes > kMostBytes) {
    throw Error(ErrorKind::quota,
                fmt::format("a text of {} bytes is past the limit of {}", bytes, kMostBytes));
  }
  // HarfBuzz replaces each byte that is not UTF-8, and notes where each character starts.
  const Owned<hb_buffer_t, hb_buffer_destroy> buffer(hb_buffer_create());
  for (std::uint32_t owner = 0; owner < spans.size(); ++owner) {
    const std::string& string = spans[owner].utf8;
    const auto length = static_cast<int>(string.size());
    hb_buffer_clear_contents(buffer.get());
    hb_buffer_add_utf8(buffer.get(), string.data(), length, 0, length);
    for (const hb_glyph_info_t& character : contents_of(buffer.get())) {
      codes.push_back(character.codepoint);
      shown.push_back(without_controls(character.codepoint));
      offsets.push_back(static_cast<std::uint32_t>(utf8.size()) + character.cluster);
      owners.push_back(owner);
    }
    utf8 += string;
  }
  offsets.push_back(static_cast<std::uint32_t>(utf8.size()));
}

std::span<const hb_glyph_info_t> contents_of(hb_buffer_t* buffer) {
  if (hb_buffer_allocation_successful(buffer) == 0) {
    throw Error(ErrorKind::quota,
                "the text takes more memory or more glyphs to shape than there are");
  }
  unsigned count = 0;
  const hb_glyph_info_t* first = hb_buffer_get_glyph_infos(buffer, &count);
  return {first, count};
}

}  // namespace trapeze::text
