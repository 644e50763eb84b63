#pragma once

#include <cstdint>
#include <string_view>

// The little of Unicode that layout takes, beyond what HarfBuzz knows.

namespace trapeze::text {

/// More characters than any script puts on one base.
inline constexpr std::size_t kLongestCluster = 64;

/// Whether characters ask for a font in colour.
enum class Presentation : std::uint8_t { any, text, emoji };

/// The start of `characters`, which is not empty, that one font should draw: a character with its
/// marks, or a whole emoji sequence. It is cut at `kLongestCluster`.
std::u32string_view first_cluster(std::u32string_view characters);

/// The start of `characters`, which is not empty, that a caret should not enter: one or more such
/// clusters, a control character, or CR LF. It is Unicode's extended grapheme cluster.
std::u32string_view first_grapheme(std::u32string_view characters);

Presentation presentation_of(std::u32string_view cluster);

/// Whether a character only steers layout, and so needs no glyph.
bool is_ignorable(char32_t character);

/// Whether a character stands upright in vertical writing.
bool stands_upright(char32_t character);

/// Whether a character is one that word spacing widens.
bool separates_words(char32_t character);

}  // namespace trapeze::text
