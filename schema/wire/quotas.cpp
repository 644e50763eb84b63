#include <wire/quotas.h>

#include <fmt/core.h>

namespace trapeze::wire {

void check_memory_quota(std::string_view field, std::uint64_t more_bytes, std::uint64_t bytes,
                        const DisplayLimits& limits) {
  if (bytes + more_bytes <= limits.memory_bytes) return;
  throw Error(ErrorKind::quota,
              fmt::format("{}: {} bytes on top of {} exceed the client's memory quota of {}", field,
                          more_bytes, bytes, limits.memory_bytes));
}

void check_resource_quota(std::string_view field, std::uint64_t resources,
                          const DisplayLimits& limits) {
  if (resources < limits.resources) return;
  throw Error(ErrorKind::quota,
              fmt::format("{}: one more exceeds the client's quota of {} resources", field,
                          limits.resources));
}

void check_window_quota(std::uint64_t windows, const DisplayLimits& limits) {
  if (windows < limits.windows) return;
  throw Error(
      ErrorKind::quota,
      fmt::format("surface: one more exceeds the client's quota of {} windows", limits.windows));
}

}  // namespace trapeze::wire
