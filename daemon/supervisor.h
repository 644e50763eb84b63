#pragma once

#include <wire/descriptor.h>

#include <atomic>
#include <functional>
#include <string_view>

#include "options.h"

namespace trapeze::daemon {

/// Ends the daemon in good order, from a thread of its own. The main thread cannot be trusted with
/// that: once the desktop has died or frozen, a call into Xlib or a driver may never return.
class Supervisor {
 public:
  Supervisor();

  // Any thread may call these.
  void stop();
  /// Prints the first cause, and stops with the status of a failure.
  void fail(std::string_view cause);

  /// Runs `serve` on this thread. Once that ends, `stop` is called or the socket `desktop` is
  /// closed from the other side, another thread runs `wind_down`, which makes `serve` end and says
  /// whether all else has. Returns only if the daemon's parts can be destroyed safely, and
  /// otherwise exits.
  ExitStatus run(const std::function<void()>& serve, const std::function<bool()>& wind_down,
                 int desktop);

 private:
  bool wait_for_stop(int desktop);

  wire::Descriptor stopping_;
  std::atomic<ExitStatus> status_ = kSuccess;
};

}  // namespace trapeze::daemon
