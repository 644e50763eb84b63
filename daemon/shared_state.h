#pragma once

#include <compositor/backend.h>
#include <trapeze/display_info.h>

#include <atomic>

#include "client_registry.h"
#include "memory_pool.h"
#include "output/output.h"
#include "quotas.h"
#include "screen/screen.h"
#include "survivors.h"

namespace trapeze::daemon {

/// All that the clients' threads share. Each part is safe for any thread.
struct SharedState {
  compositor::Backend& backend;
  Screen& screen;
  Output& output;
  const DisplayInfo constants;  ///< The part of `info` that never changes, limits included.
  const Quotas quotas;
  MemoryPool memory{constants.limits.total_memory_bytes};
  Survivors survivors{screen, quotas};
  ClientRegistry clients;
  std::atomic<bool> stopping = false;
};

}  // namespace trapeze::daemon
