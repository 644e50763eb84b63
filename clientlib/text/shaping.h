#pragma once

#include <trapeze/text.h>

namespace trapeze::text {

struct Paragraphs {
  std::string utf8;            ///< Of all the spans.
  std::vector<GlyphRun> runs;  ///< Line by line, from left to right.
  double length = 0;           ///< Of the longest line.
};

/// Chooses and places the glyphs of spans that follow one another.
Paragraphs shape(std::span<const TextSpan> spans);

}  // namespace trapeze::text
