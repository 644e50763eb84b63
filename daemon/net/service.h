#pragma once

#include <wire/descriptor.h>

#include <string>

// How the daemon talks to a service manager such as systemd. Without one, none of it does anything.

namespace trapeze::daemon {

/// Where the daemon listens, and the sockets that listen there already.
struct Endpoints {
  std::string path;
  wire::Descriptor application;
  wire::Descriptor control;
};

/// The sockets that were passed to this process, of which one named `PATH.control` is the control
/// socket. With none, only the path that `address` means. Throws an `Error` for one that is no
/// listening Unix socket with a path, or that does not go with the other or with `address`.
Endpoints find_endpoints(const std::string& address);

void announce_ready();
void announce_stopping();

}  // namespace trapeze::daemon
