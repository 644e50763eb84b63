#pragma once

#include <functional>
#include <memory>
#include <set>
#include <string>

#include "net/peer.h"
#include "net/service.h"
#include "options.h"

namespace trapeze::daemon {

/// Listens on the daemon's two sockets, its port if it has one, and for the signals that end it.
class Listener {
 public:
  /// What it calls, on its own thread.
  struct Handlers {
    std::function<void(Peer)> on_connection;
    std::function<void()> on_stop_signal;
    /// For SIGHUP. Without one, that stops the daemon too.
    std::function<void()> on_reload_signal;
  };

  /// Claims the sockets that `endpoints` lacks for the owner alone, and the port that `remote` asks
  /// for, or throws an `Error`. From here on, connections and signals queue up.
  Listener(const Endpoints& endpoints, const RemoteOptions& remote);
  /// Gives remote clients a moment to receive the last that was written to their sockets.
  ~Listener();

  /// Listens at `PATH@NAME` for just these names. If it throws an `Error`, nothing has changed. To
  /// be called before `start`, or from a handler.
  void set_names(const std::set<std::string>& names);

  /// Starts to call `handlers`.
  void start(Handlers handlers);
  /// Stops calling them, and removes the sockets that it made. Remote clients stay connected.
  void close();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze::daemon
