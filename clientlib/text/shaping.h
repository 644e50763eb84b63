#pragma once

#include "face_chain.h"

#include <trapeze/text.h>

namespace trapeze::text {

struct Paragraphs {
  std::vector<GlyphRun> runs;  ///< Line by line, from left to right.
  double width = 0;            ///< Of the longest line.
};

/// Chooses and places the glyphs of a string.
Paragraphs shape(std::string_view utf8, const FaceChain& fonts, double size,
                 const TextOptions& options);

}  // namespace trapeze::text
