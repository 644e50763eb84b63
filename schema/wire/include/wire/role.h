#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace trapeze::wire {

/// What a connection may ask for.
enum class Role : std::uint8_t {
  application,  ///< Only what concerns its own resources.
  control,      ///< Also what concerns the whole display.
  watch,        ///< To see the whole display, and nothing else: not even the clipboard.
};

/// As greetings and the names of token files spell it.
constexpr std::string_view name_of(Role role) {
  return role == Role::control ? "control" : role == Role::watch ? "watch" : "application";
}

inline constexpr std::array kRoles{Role::application, Role::control, Role::watch};

}  // namespace trapeze::wire
