#pragma once

#include <cstdint>

namespace trapeze::wire {

/// What a connection may ask for.
enum class Role : std::uint8_t {
  application,  ///< Only what concerns its own resources.
  control,      ///< Also what concerns the whole display.
};

}  // namespace trapeze::wire
