#pragma once

#include "face.h"

#include <trapeze/text.h>

namespace trapeze::text {

/// A glyph that leaves a mark.
struct InkGlyph {
  Point position;
  std::uint32_t glyph;
  const GlyphArt* art;
};

/// The marks of one run.
struct InkRun {
  const Face* face;
  Transform from_em;  ///< To the text's coordinates, about a mark's position.
  std::vector<InkGlyph> plain;
  std::vector<InkGlyph> colored;
  Rect glyph_bounds;  ///< At size 1, around the art of all the plain marks.

  /// From a mark's art to the text's coordinates.
  Transform place(const InkGlyph& mark) const {
    return Transform::translation(mark.position.x, mark.position.y) * from_em;
  }
};

/// A text as drawing wants it, so that drawing takes no lock and meets no blank glyph. It points
/// into the typefaces of the runs that it was made from.
struct Ink {
  explicit Ink(std::span<const GlyphRun> glyph_runs);
  static const Ink& of(const Text& text);

  std::vector<InkRun> runs;
  Rect bounds;
  bool has_color = false;
};

}  // namespace trapeze::text
