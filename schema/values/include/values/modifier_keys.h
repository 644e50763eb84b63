#pragma once

#include <trapeze/event.h>

#include <array>
#include <string_view>
#include <utility>

namespace trapeze {

/// Each modifier, by the name of its key.
inline constexpr auto kModifierKeys =
    std::to_array<std::pair<std::string_view, bool Modifiers::*>>({{"shift", &Modifiers::shift},
                                                                   {"control", &Modifiers::control},
                                                                   {"alt", &Modifiers::alt},
                                                                   {"super", &Modifiers::super}});

}  // namespace trapeze
