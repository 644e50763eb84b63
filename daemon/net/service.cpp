#include "net/service.h"

#include <trapeze/error.h>
#include <wire/address.h>

#include <fmt/core.h>
#include <sys/socket.h>
#include <systemd/sd-daemon.h>

#include <cstring>

namespace trapeze::daemon {
namespace {

// An abstract socket has no path, and so no permissions to keep other users out.
std::string path_of(const wire::Descriptor& socket) {
  sockaddr_un address{};
  socklen_t size = sizeof address;
  if (sd_is_socket_unix(socket.get(), SOCK_STREAM, /*listening=*/1, nullptr, 0) <= 0 ||
      getsockname(socket.get(), reinterpret_cast<sockaddr*>(&address), &size) != 0 ||
      address.sun_path[0] == '\0') {
    throw Error(fmt::format(
        "descriptor {} from the service manager is not a listening Unix socket with a path",
        socket.get()));
  }
  return {address.sun_path, strnlen(address.sun_path, sizeof address.sun_path)};
}

}  // namespace

Endpoints find_endpoints(const std::string& address) {
  const int count = sd_listen_fds(/*unset_environment=*/1);
  if (count < 0) throw Error("the service manager's LISTEN_FDS or LISTEN_PID is not valid");
  if (count == 0) return {wire::socket_path(address)};

  const std::string suffix = wire::control_path("");
  Endpoints endpoints{address};
  for (int i = 0; i < count; ++i) {
    wire::Descriptor socket(SD_LISTEN_FDS_START + i);
    const std::string path = path_of(socket);
    const bool is_control = path.ends_with(suffix);
    const std::string base = path.substr(0, path.size() - (is_control ? suffix.size() : 0));
    if (!endpoints.path.empty() && endpoints.path != base) {
      throw Error(
          fmt::format("the service manager's socket {} does not go with {}", path, endpoints.path));
    }
    endpoints.path = base;
    (is_control ? endpoints.control : endpoints.application) = std::move(socket);
  }
  return endpoints;
}

void announce_ready() {
  sd_notify(0, "READY=1");
}

void announce_stopping() {
  sd_notify(0, "STOPPING=1");
}

}  // namespace trapeze::daemon
