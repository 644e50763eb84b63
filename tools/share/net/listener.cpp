#include "share/net/listener.h"

#include "share/net/stream.h"

#include <values/owned.h>

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <filesystem>

namespace trapeze::share {
namespace {

constexpr int kListenerType = SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK;

void set_option(const wire::Descriptor& socket, int level, int name, int value) {
  setsockopt(socket.get(), level, name, &value, sizeof value);
}

wire::TlsAddress local_address(const wire::Descriptor& socket) {
  sockaddr_storage storage{};
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t size = sizeof storage;
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  if (getsockname(socket.get(), address, &size) != 0 ||
      getnameinfo(address, size, host.data(), host.size(), port.data(), port.size(),
                  NI_NUMERICHOST | NI_NUMERICSERV) != 0)
    wire::throw_errno(ErrorKind::lost_connection, "cannot tell where it listens");
  return {host.data(), static_cast<std::uint16_t>(std::stoi(port.data()))};
}

}  // namespace

Listener::Listener(const wire::TlsAddress& address) {
  const std::string failure = "cannot listen on " + address.host_and_port();
  const addrinfo wanted{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* first = nullptr;
  if (const int code =
          getaddrinfo(address.host.c_str(), std::to_string(address.port).c_str(), &wanted, &first))
    throw Error(failure + ": " + gai_strerror(code));
  const Owned<addrinfo, freeaddrinfo> all(first);

  for (const addrinfo* one = first; one != nullptr; one = one->ai_next) {
    socket_ = wire::Descriptor(socket(one->ai_family, kListenerType, 0));
    set_option(socket_, SOL_SOCKET, SO_REUSEADDR, 1);
    // Connections inherit these. A viewer whose host has gone gives up its place within a minute.
    set_option(socket_, IPPROTO_TCP, TCP_NODELAY, 1);
    set_option(socket_, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(socket_, IPPROTO_TCP, TCP_KEEPIDLE, 20);
    set_option(socket_, IPPROTO_TCP, TCP_KEEPINTVL, 10);
    set_option(socket_, IPPROTO_TCP, TCP_USER_TIMEOUT, 60'000);
    if (socket_ && bind(get(), one->ai_addr, one->ai_addrlen) == 0 &&
        listen(get(), SOMAXCONN) == 0) {
      bound_ = local_address(socket_);
      return;
    }
  }
  wire::throw_errno(ErrorKind::lost_connection, failure);
}

Listener::Listener(std::string path) : socket_(socket(AF_UNIX, kListenerType, 0)) {
  const sockaddr_un address = wire::socket_address(path);
  std::error_code ignored;
  if (std::filesystem::is_socket(path, ignored) && !connect_to(path) && errno == ECONNREFUSED)
    unlink(path.c_str());
  // No one can connect before `listen`, so the wider mode until then lets no one in.
  if (bind(get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 ||
      chmod(path.c_str(), S_IRUSR | S_IWUSR) != 0 || listen(get(), SOMAXCONN) != 0)
    wire::throw_errno(ErrorKind::file, "cannot listen on " + path);
  path_ = std::move(path);
}

Listener::~Listener() {
  if (!path_.empty()) unlink(path_.c_str());
}

wire::Descriptor Listener::accept() const {
  return wire::Descriptor(accept4(get(), nullptr, nullptr, SOCK_CLOEXEC));
}

bool Listener::is_loopback() const {
  return bound_.host.starts_with("127.") || bound_.host == "::1";
}

}  // namespace trapeze::share
