#include "quotas.h"

#include <trapeze/limits.h>
#include <wire/sizes.h>

#include <unistd.h>

namespace trapeze::daemon {
namespace {

std::uint64_t total_memory(const Quotas& quotas) {
  if (quotas.total_memory_mib > 0) return quotas.total_memory_mib << 20;
  return static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE) / 4 * 3;
}

}  // namespace

DisplayLimits limits_of(const Quotas& quotas) {
  return {.message_bytes = wire::kMessageBytes,
          .memory_bytes = quotas.memory_mib << 20,
          .surface_side = limits::kSurfaceSide,
          .surface_pixels = limits::kSurfacePixels,
          .trapezoids = limits::kTrapezoids,
          .gradient_stops = limits::kGradientStops,
          .title_bytes = wire::kTitleBytes,
          .resources = quotas.resources,
          .windows = quotas.windows,
          .descriptors = quotas.descriptors,
          .events = quotas.events,
          .connections = quotas.connections,
          .request_work = quotas.work_millions * 1'000'000,
          .total_memory_bytes = total_memory(quotas)};
}

}  // namespace trapeze::daemon
