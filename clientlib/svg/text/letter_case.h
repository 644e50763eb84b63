#pragma once

#include "svg/style/text_style.h"

namespace trapeze::svg {

/// `text`, which is UTF-8, in the case that `style` asks for and by the rules of its language.
/// `previous` is the character before it.
std::string in_case(std::string_view text, const InheritedTextStyle& style, char32_t previous);

}  // namespace trapeze::svg
