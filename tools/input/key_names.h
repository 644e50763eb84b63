#pragma once

#include <string_view>

namespace trapeze::input {

/// Whether a key can have that name in an `Event`: one character, or a word that a desktop gives.
bool is_key_name(std::string_view name);

/// The word of that kind that takes the fewest changes to reach.
std::string_view nearest_key_name(std::string_view name);

}  // namespace trapeze::input
