#pragma once

#include <cstddef>

/// What keeps a little hostile text from taking much time or memory.
namespace trapeze::svg::limits {

/// Characters in all the text of a document, counting copies. Other work on text is converted.
inline constexpr std::size_t kCharacters = std::size_t{1} << 19;
/// What an element of a text and a chunk count for in those characters.
inline constexpr std::size_t kSpanCharacters = 2;
inline constexpr std::size_t kChunkCharacters = 1;
/// This many points of a glyph's outline or of a text's path count for one character.
inline constexpr std::size_t kPointsPerCharacter = 16;
/// Searches for fonts. A list of families takes one for each, and two more, in each style.
inline constexpr std::size_t kFontSearches = 1024;
/// `@font-face` rules in a file, and the bytes of all the fonts that they bring, decompressed.
inline constexpr std::size_t kFontFaces = 1024;
inline constexpr std::size_t kFontBytes = std::size_t{1} << 27;
/// Ranges in one `unicode-range`.
inline constexpr std::size_t kUnicodeRanges = 1024;
/// Typefaces that the text is drawn in. Each setting of a variable font is one.
inline constexpr std::size_t kTypefaces = 2048;
/// What an element of HTML counts for in characters.
inline constexpr std::size_t kBoxCharacters = 8;
/// Rows or columns that a cell of a table spans.
inline constexpr int kTableSpan = 32;
/// Lengths in text are clamped to this, so that their sums and products stay finite.
inline constexpr double kTextLength = 1e12;
/// Shadows in one `text-shadow`.
inline constexpr std::size_t kTextShadows = 64;

}  // namespace trapeze::svg::limits
