#pragma once

#include <functional>
#include <memory>
#include <string>

#include "net/peer.h"
#include "options.h"

namespace trapeze::daemon {

/// The daemon's ears: its two sockets, its port if it has one, and the signals that end it.
class Listener {
 public:
  /// What it calls, on its own thread.
  struct Handlers {
    std::function<void(Peer)> on_connection;
    std::function<void()> on_stop_signal;
  };

  /// Claims `path` and its control path for the owner alone, and the port that `remote` asks for,
  /// or throws an `Error`. From here on, connections and signals queue up.
  Listener(const std::string& path, const RemoteOptions& remote);
  /// Gives remote clients a moment to receive the last that was written to their sockets.
  ~Listener();

  /// Starts to call `handlers`.
  void start(Handlers handlers);
  /// Stops calling them, and removes the sockets. Remote clients stay connected.
  void close();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze::daemon
