#include "remote/network.h"

#include <netinet/in.h>
#include <sys/socket.h>

#include <algorithm>

namespace trapeze::test {
namespace {

wire::Descriptor open_socket(std::uint16_t port, int (*attach)(int, const sockaddr*, socklen_t)) {
  wire::Descriptor end(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
  if (attach(end.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    wire::throw_errno(ErrorKind::lost_connection, "cannot use port " + std::to_string(port));
  }
  return end;
}

}  // namespace

wire::Descriptor listen_on_loopback() {
  wire::Descriptor door = open_socket(0, bind);
  if (listen(door.get(), SOMAXCONN) != 0)
    wire::throw_errno(ErrorKind::lost_connection, "cannot listen");
  return door;
}

std::uint16_t port_of(const wire::Descriptor& socket) {
  sockaddr_in address{};
  socklen_t size = sizeof address;
  getsockname(socket.get(), reinterpret_cast<sockaddr*>(&address), &size);
  return ntohs(address.sin_port);
}

wire::Descriptor connect_to_loopback(std::uint16_t port) {
  return open_socket(port, connect);
}

bool send_all(const wire::Descriptor& socket, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t sent = send(socket.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent < 0) return false;
    bytes.remove_prefix(sent);
  }
  return true;
}

std::string receive_some(const wire::Descriptor& socket) {
  std::string bytes(64 << 10, '\0');
  bytes.resize(std::max<ssize_t>(recv(socket.get(), bytes.data(), bytes.size(), 0), 0));
  return bytes;
}

std::string receive_all(const wire::Descriptor& socket) {
  std::string all;
  for (std::string bytes; !(bytes = receive_some(socket)).empty();) all += bytes;
  return all;
}

}  // namespace trapeze::test
