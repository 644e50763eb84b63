#pragma once

#include "characters.h"
#include "face_chain.h"

#include <trapeze/text.h>

#include <hb.h>

namespace trapeze::text {

/// Characters that are shaped together: of one embedding level, script, span, typeface and stance.
struct Item {
  std::size_t start;  ///< Among all the characters.
  std::size_t length;
  int level;  ///< Odd from right to left.
  hb_script_t script;
  const Typeface* typeface;
  std::uint32_t span;
  bool upright;  ///< In vertical writing.

  bool right_to_left() const { return level % 2 != 0; }
};

/// What the bidirectional algorithm makes of the characters between two line feeds.
struct Embedding {
  std::vector<std::int8_t> levels;  ///< Of each character.
  bool right_to_left = false;       ///< Of the whole.
};

Embedding resolve_embedding(std::u32string_view codes, Direction direction);

/// Cuts the characters that have these levels, from `first` on, into items in logical order.
std::vector<Item> itemize(const Characters& characters, std::size_t first,
                          std::span<const std::int8_t> levels);

/// Puts the items of one line in order from left to right.
void reorder(std::vector<Item>& items);

}  // namespace trapeze::text
