#pragma once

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

/// How a string becomes glyphs.
struct TextOptions {
  Direction direction = Direction::automatic;
  /// A BCP 47 tag, for a font's local forms. The locale plays no part.
  std::string language;
  /// OpenType features, such as `smcp`, `-liga` or `salt=2`.
  std::vector<std::string> features;
  /// Applied to each glyph about its own origin. The baseline and the advances stay.
  Transform glyph_transform;
};

/// One glyph of a typeface, in its place.
struct Glyph {
  std::uint32_t index = 0;    ///< In the typeface, where 0 marks a missing character.
  std::uint32_t cluster = 0;  ///< The first byte of the characters that it shows.
  Point position;             ///< Of its origin, from that of the text.
  double advance = 0;         ///< How far it moves the pen to the right.
};

/// Glyphs of one typeface, size and direction, from left to right.
struct GlyphRun {
  Typeface typeface;
  double size = 0;
  std::vector<Glyph> glyphs;
  Transform glyph_transform;  ///< About each glyph's origin, once it has its size.
  bool right_to_left = false;
};

/// Glyphs in their places, to measure and to draw any number of times on any device. It is
/// immutable, cheap to copy, and safe to use from several threads at once.
class Text {
 public:
  /// Lays out a string. The origin is the left end of the first baseline, and each `\n` starts a
  /// line below it. A byte that is not UTF-8 counts as U+FFFD. Throws an `Error` for a bad option.
  Text(std::string utf8, const Font& font, const TextOptions& options = {});
  /// Glyphs that the caller has placed, whose clusters refer to `utf8`. Throws an `Error` for a
  /// number that is not finite.
  explicit Text(std::vector<GlyphRun> runs, std::string utf8 = {});

  const std::string& utf8() const;
  /// Line by line, from left to right.
  std::span<const GlyphRun> runs() const;
  /// How far right the pen gets: the width of the longest line.
  double advance() const;
  /// The smallest upright rectangle around the ink. Empty at the origin if there is none.
  Rect bounds() const;
  /// The outlines, to fill by the nonzero rule, stroke or clip by. Bitmap glyphs have none.
  Path path(Point origin = {}) const;

  /// For the library's own use.
  const text::Ink& ink() const;

 private:
  struct Layout;
  std::shared_ptr<const Layout> layout_;
};

}  // namespace trapeze
