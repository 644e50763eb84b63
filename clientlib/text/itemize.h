#pragma once

#include "face_chain.h"

#include <trapeze/text.h>

#include <hb.h>

namespace trapeze::text {

/// Characters that are shaped together: of one embedding level, script, span, typeface and stance.
struct Item {
  std::size_t start;  ///< In the line.
  std::size_t length;
  int level;  ///< Odd from right to left.
  hb_script_t script;
  const Typeface* typeface;
  std::uint32_t span;
  bool upright;  ///< In vertical writing.

  bool right_to_left() const { return level % 2 != 0; }
};

/// Cuts a line into items, and orders them from left to right. `owners` has the index in `spans`
/// for each character.
std::vector<Item> itemize(std::u32string_view line, std::span<const std::uint32_t> owners,
                          std::span<const TextSpan> spans);

}  // namespace trapeze::text
