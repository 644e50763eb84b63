#pragma once

#include <trapeze/font.h>

#include <fontconfig/fontconfig.h>

#include <span>

namespace trapeze::text {

/// Brings the members of the first listing's family to the front, the best for `style` first by the
/// rules of CSS. Fontconfig's own rules rank weight above width, and break ties either way.
void order_first_family(std::span<FcPattern*> listings, const FontStyle& style);

}  // namespace trapeze::text
