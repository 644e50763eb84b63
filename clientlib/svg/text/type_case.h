#pragma once

#include "svg/style.h"

#include <map>

namespace trapeze::svg {

namespace limits {

/// Characters in all the text of a document, counting copies. Other work on text is converted.
inline constexpr std::size_t kCharacters = std::size_t{1} << 19;
/// What an element of a text and a chunk count for in those characters.
inline constexpr std::size_t kSpanCharacters = 2;
inline constexpr std::size_t kChunkCharacters = 1;
/// This many points of a glyph's outline or of a text's path count for one character.
inline constexpr std::size_t kPointsPerCharacter = 16;
/// Searches for fonts. A list of families takes one for each, and two more, in each style.
inline constexpr std::size_t kFontSearches = 1024;
/// Lengths in text are clamped to this, so that their sums and products stay finite.
inline constexpr double kTextLength = 1e12;

}  // namespace limits

/// `length` within that limit, and zero for NaN.
double bounded(double length);

/// What all the text of a document draws on: its fonts, and a finite supply of characters.
class TypeCase {
 public:
  TypeCase(Document& document, FontSet set) : document_(document), set_(std::move(set)) {}

  /// The font that `style` asks for. Nothing, with a warning, if there are no fonts.
  std::optional<Font> font(const Element& element, const Style& style);

  /// Throws once the document has used more than `limits::kCharacters`.
  void spend(const Element& element, std::size_t characters);

 private:
  const Font* find(const Element& element, std::string_view families, const FontStyle& style);

  Document& document_;
  FontSet set_;
  std::map<std::pair<std::string_view, FontStyle>, Font> fonts_;  // At size 1.
  bool has_fonts_ = true;
  std::size_t searches_ = 0;
  std::size_t characters_ = 0;
};

}  // namespace trapeze::svg
