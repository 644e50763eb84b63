#pragma once

#include <trapeze/display_info.h>

#include <cstdint>

namespace trapeze::daemon {

/// What each client may hold and ask for.
struct Quotas {
  std::uint64_t memory_mib = 2048;
  std::uint64_t total_memory_mib = 0;  ///< Of all together; 0 for most of the machine's.
  std::uint32_t resources = 65536;
  std::uint32_t windows = 64;
  std::uint32_t descriptors = 16;
  std::uint32_t events = 4096;
  std::uint32_t connections = 1024;
  std::uint32_t user_connections = 0;  ///< 0 for the default, which spares the daemon's own user.
  std::uint64_t work_millions = 4096;
  std::uint32_t stale_seconds = 300;  ///< For which windows wait for a client that may return.

  std::uint32_t connections_of_user(bool is_owner) const {
    constexpr std::uint32_t kOthers = 256;
    return user_connections > 0 ? user_connections : is_owner ? connections : kOthers;
  }
};

/// Those quotas and the fixed limits, as clients are told them.
DisplayLimits limits_of(const Quotas& quotas);

}  // namespace trapeze::daemon
