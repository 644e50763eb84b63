#pragma once

#include <functional>
#include <memory>
#include <string>

#include "transport.h"

namespace trapeze::daemon {

/// The daemon's ears: its two sockets, and the signals that end it.
class Listener {
 public:
  /// What it calls, on its own thread.
  struct Handlers {
    std::function<void(std::unique_ptr<Transport>, Role)> on_connection;
    std::function<void()> on_stop_signal;
  };

  /// Claims `path` and its control path for the owner alone, or throws an `Error`. From here on,
  /// connections and signals queue up.
  explicit Listener(const std::string& path);
  /// Its transports must have gone.
  ~Listener();

  /// Starts to call `handlers`.
  void start(Handlers handlers);
  /// Stops calling them, and removes the sockets.
  void close();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze::daemon
