#pragma once

#include <trapeze/api.h>
#include <trapeze/font.h>

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace trapeze {

namespace text {
struct Ink;
}

/// The direction of a paragraph, which orders its runs of either direction.
enum class Direction : std::uint8_t {
  automatic,  ///< That of the line's first letter.
  left_to_right,
  right_to_left,
};

/// Which way lines run. Vertical ones run down, and follow one another to the left.
enum class Writing : std::uint8_t {
  horizontal,
  vertical,          ///< East Asian characters and emoji stand upright, and the rest lie sideways.
  vertical_upright,  ///< Every character stands upright.
};

/// How a string becomes glyphs.
struct TextOptions {
  Direction direction = Direction::automatic;
  /// A BCP 47 tag, for a font's local forms. The locale plays no part.
  std::string language;
  /// OpenType features, such as `smcp`, `-liga` or `salt=2`.
  std::vector<std::string> features;
  /// Applied to each glyph about its own origin. The baseline and the advances stay.
  Transform glyph_transform;
  /// Added between characters, in place of optional ligatures. Letters that join, as Arabic ones
  /// do, stay joined.
  double letter_spacing = 0;
  /// Added to each space.
  double word_spacing = 0;
  Writing writing = Writing::horizontal;
};

/// A part of a text that has a font or options of its own.
struct TextSpan {
  std::string utf8;
  Font font;
  TextOptions options;
};

/// One glyph of a typeface, in its place.
struct Glyph {
  std::uint32_t index = 0;    ///< In the typeface, where 0 marks a missing character.
  std::uint32_t cluster = 0;  ///< The first byte of the characters that it shows.
  Point position;             ///< Of its origin, from that of the text.
  double advance = 0;         ///< How far it moves the pen along the line.
};

/// Glyphs of one typeface, size and direction, from left to right.
struct GlyphRun {
  Typeface typeface;
  double size = 0;
  std::vector<Glyph> glyphs;
  Transform glyph_transform;  ///< About each glyph's origin, once it has its size.
  bool right_to_left = false;
};

/// Whether `character` makes one unit with the one before it, which layout should not part: it is a
/// combining mark, or carries on an emoji sequence.
TRAPEZE_API bool continues_cluster(char32_t previous, char32_t character);

/// Glyphs in their places, to measure and to draw any number of times on any device. It is
/// immutable, cheap to copy, and safe to use from several threads at once.
class TRAPEZE_API Text {
 public:
  /// Lays out a string. The origin is the left end of the first baseline, and each `\n` starts a
  /// line below it. In vertical writing it is the middle of the first line's top. A byte that is
  /// not UTF-8 counts as U+FFFD. Throws an `Error` for a bad option.
  Text(std::string utf8, const Font& font, const TextOptions& options = {});
  /// Lays out spans as one string, so that they are ordered together and letters join across them.
  /// The direction and the writing of the first hold for all.
  explicit Text(std::span<const TextSpan> spans);
  /// Glyphs that the caller has placed, whose clusters refer to `utf8`. Throws an `Error` for a
  /// number that is not finite.
  explicit Text(std::vector<GlyphRun> runs, std::string utf8 = {});

  const std::string& utf8() const;
  /// Line by line, from left to right.
  std::span<const GlyphRun> runs() const;
  /// How far the pen gets: the length of the longest line.
  double advance() const;
  /// The smallest upright rectangle around the ink. Empty at the origin if there is none.
  Rect bounds() const;
  /// The outlines, to fill by the nonzero rule, stroke or clip by. Bitmap glyphs have none.
  Path path(Point origin = {}) const;

 private:
  friend struct text::Ink;
  struct TRAPEZE_LOCAL Layout;
  std::shared_ptr<const Layout> layout_;
};

}  // namespace trapeze
