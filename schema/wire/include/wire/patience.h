#pragma once

#include <chrono>
#include <string_view>

namespace trapeze::wire {

/// Reads `SECONDS` or `forever`, which is the longest duration. Throws an `Error` that begins with
/// `source` for anything else.
std::chrono::milliseconds parse_patience(std::string_view text, std::string_view source);

}  // namespace trapeze::wire
