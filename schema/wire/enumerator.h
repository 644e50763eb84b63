#pragma once

#include <trapeze/error.h>

#include <fmt/core.h>

#include <string_view>
#include <utility>

namespace trapeze::wire {

[[noreturn, gnu::cold]] inline void refuse_enumerator(std::string_view field, unsigned number) {
  throw Error(fmt::format("{}: {} is unknown", field, number));
}

/// The plain namesake of an enumerator from the wire. The wire's are wider, and one that would
/// wrap around to a valid value is an `Error`.
template <typename Plain, typename Wire>
Plain narrow(Wire value, std::string_view field) {
  const auto number = static_cast<std::underlying_type_t<Wire>>(value);
  if (!std::in_range<std::underlying_type_t<Plain>>(number)) {
    refuse_enumerator(field, number);
  }
  return static_cast<Plain>(number);
}

}  // namespace trapeze::wire
