#pragma once

#include "face_chain.h"

#include <trapeze/text.h>

#include <hb.h>

namespace trapeze::text {

/// Characters that are shaped together: of one embedding level, script and typeface.
struct Item {
  std::size_t start;  ///< In the line.
  std::size_t length;
  int level;  ///< Odd from right to left.
  hb_script_t script;
  const Typeface* typeface;

  bool right_to_left() const { return level % 2 != 0; }
};

/// Cuts a line into items, and orders them from left to right.
std::vector<Item> itemize(std::u32string_view line, Direction direction, const FaceChain& fonts);

}  // namespace trapeze::text
