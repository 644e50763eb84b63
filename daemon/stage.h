#pragma once

#include <compositor/backend.h>
#include <trapeze/display_info.h>

#include "output/output.h"
#include "roster.h"
#include "screen/screen.h"

namespace trapeze::daemon {

/// All that the clients' threads share. Each part is safe for any thread.
struct Stage {
  compositor::Backend& backend;
  Screen& screen;
  Output& output;
  const DisplayInfo constants;  ///< The part of `info` that never changes, limits included.
  Roster roster;

  /// What the daemon is and holds now.
  DisplayInfo info() const {
    DisplayInfo info = constants;
    roster.describe(info);
    screen.describe(info);
    return info;
  }
};

}  // namespace trapeze::daemon
