#pragma once

#include "content.h"

namespace trapeze::svg {

/// Hands the values of a span's `x`, `y`, `dx`, `dy` and `rotate` to its characters, among `all` of
/// the text. They replace those of the spans around it, which must come first.
void apply_position_lists(const Span& span, const Measures& measures, Document& document,
                          std::span<Character> all);

}  // namespace trapeze::svg
