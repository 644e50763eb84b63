// A client's quotas, for a daemon and for a client that stands in for one. Each function takes what
// is held so far, and throws an `Error` unless there is room for more.
#pragma once

#include <trapeze/display_info.h>
#include <trapeze/error.h>

#include <cstdint>
#include <string_view>

namespace trapeze::wire {

void check_memory_quota(std::string_view field, std::uint64_t more_bytes, std::uint64_t bytes,
                        const DisplayLimits& limits);
void check_resource_quota(std::string_view field, std::uint64_t resources,
                          const DisplayLimits& limits);
void check_window_quota(std::uint64_t windows, const DisplayLimits& limits);

}  // namespace trapeze::wire
