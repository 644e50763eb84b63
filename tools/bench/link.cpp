#include "link.h"

#include <trapeze/error.h>
#include <tunnel/credentials.h>
#include <wire/descriptor.h>

#include <fmt/core.h>
#include <netinet/in.h>
#include <sys/socket.h>

namespace trapeze::bench {
namespace {

int free_port() {
  const wire::Descriptor probe(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  if (bind(probe.get(), generic, size) != 0 || getsockname(probe.get(), generic, &size) != 0) {
    wire::throw_errno(ErrorKind::lost_connection, "cannot find a free port");
  }
  return ntohs(address.sin_port);
}

}  // namespace

Link::Link() {
  const std::string credentials = folder_.file("credentials");
  tunnel::make_credentials(credentials);
  setenv("TRAPEZE_CREDENTIALS", credentials.c_str(), 1);
  const int port = free_port();
  daemon_.emplace(std::vector<std::string>{"--listen", fmt::format("tls:127.0.0.1:{}", port)});
  const int front = free_port();
  relay_.emplace(std::vector<std::string>{
      "socat", "-r", record_, fmt::format("TCP-LISTEN:{},bind=127.0.0.1,nodelay,fork", front),
      fmt::format("TCP:127.0.0.1:{},nodelay", port)});
  address_ = fmt::format("tls:127.0.0.1:{}", front);
  wait_for_daemon(address_);
}

}  // namespace trapeze::bench
