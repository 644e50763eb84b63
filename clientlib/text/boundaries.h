#pragma once

#include "characters.h"

#include <trapeze/paragraph.h>

// Where a caret may stand, a line may wrap and a word may end.

namespace trapeze::text {

/// The unit of wrapping and of editing.
struct Grapheme {
  enum class Kind : std::uint8_t {
    other,
    space,  ///< This and a tab hang beyond the end of a line.
    tab,
    line_break,       ///< The next line keeps the direction.
    paragraph_break,  ///< The next line finds its own. The end of the text is one too.
  };

  std::uint32_t start;   ///< Among the characters.
  std::uint32_t offset;  ///< In bytes.
  Kind kind;
  bool may_start_line = false;

  bool hangs() const { return kind == Kind::space || kind == Kind::tab; }
  bool ends_line() const { return kind == Kind::line_break || kind == Kind::paragraph_break; }
};

struct Boundaries {
  explicit Boundaries(const Characters& characters);

  /// The index of the grapheme that holds a byte.
  std::size_t grapheme_at(std::size_t offset) const;

  std::vector<Grapheme> graphemes;  ///< The last is the end of the text, and has no characters.
  std::vector<TextRange> words;     ///< All of the text but its white space.
};

}  // namespace trapeze::text
