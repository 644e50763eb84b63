#pragma once

#include "candidate.h"

#include <span>

namespace trapeze::text {

/// Puts the members of a family in order, the best for `style` first by the rules of CSS, and
/// returns how many share first place. Fontconfig's own rules rank weight above width, and break
/// ties either way.
std::size_t order_by_style(std::span<std::shared_ptr<const Candidate>> family,
                           const FontStyle& style);

/// The typeface of a usable candidate, brought as near to `style` as `fit` allows.
Typeface fit_to_style(const Candidate& candidate, const FontStyle& style, const FontFit& fit);

}  // namespace trapeze::text
