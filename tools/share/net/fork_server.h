#pragma once

#include "share/net/listener.h"
#include "share/net/stream.h"

#include <functional>
#include <span>
#include <string_view>

namespace trapeze::share {

/// To be called once a connection has shown its token or password. Until then it has ten seconds,
/// and a newer one may take its place.
using Admit = std::function<void()>;

struct Service {
  const Listener& listener;
  /// Runs in a new process for each connection. Its socket shuts down when it is time to stop.
  std::function<void(Stream, const Admit&)> serve;
};

/// Calls `ready`, and serves until SIGINT, SIGTERM or SIGHUP. It leaves no process behind.
void serve_forked(std::span<const Service> services, const std::function<void()>& ready,
                  const std::function<void(std::string_view)>& warn);

}  // namespace trapeze::share
