#pragma once

#include <sys/un.h>

#include <string>

namespace trapeze::wire {

/// The path of the application socket that `address` names. An empty address stands for
/// `TRAPEZE_DISPLAY` or, without that, the user's default. Throws an `Error` for an address that
/// can name no daemon.
std::string socket_path(const std::string& address);

/// The control socket that goes with an application socket.
inline std::string control_path(const std::string& path) {
  return path + ".control";
}

/// `path` as the system takes it. Throws an `Error` if it is too long.
sockaddr_un socket_address(const std::string& path);

}  // namespace trapeze::wire
