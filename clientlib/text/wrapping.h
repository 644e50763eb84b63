#pragma once

#include "line_setter.h"

// Each line takes as much as fits. Widths from the unwrapped text only suggest where that is, since
// kerning, ligatures and hyphens change at a break. So each likely break is tried by shaping the
// line, from the farthest back, and the first that fits is usually the first or second tried.

namespace trapeze::text {

/// The longest line from `begin` that fits `width`, up to the line break at `limit`. A word that is
/// too long may be cut between graphemes, and a grapheme that is too wide gets a line to itself.
SetLine wrap_line(LineSetter& setter, std::size_t begin, std::size_t limit, double width,
                  bool cuts_words);

/// The same for a line that ends in an ellipsis, which may be all that it has.
SetLine elide_line(LineSetter& setter, std::size_t begin, std::size_t limit, double width,
                   const Suffix& ellipsis);

/// A suffix in the style of a grapheme.
Suffix suffix_like(const LineSetter& setter, std::size_t grapheme, std::string utf8,
                   bool ends_word);

}  // namespace trapeze::text
