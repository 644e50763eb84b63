#include "remote/proxy.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include <utility>

#include "remote/network.h"

namespace trapeze::test {

Proxy::Proxy(std::uint16_t daemon_port)
    : door_(listen_on_loopback()),
      daemon_(connect_to_loopback(daemon_port)),
      thread_(&Proxy::serve, this) {}

Proxy::~Proxy() {
  shutdown(door_.get(), SHUT_RDWR);
  shutdown(daemon_.get(), SHUT_RDWR);
  thread_.join();
}

std::string Proxy::address() const {
  return "tls:127.0.0.1:" + std::to_string(port_of(door_));
}

Proxy::Traffic Proxy::take_traffic() {
  const std::lock_guard lock(mutex_);
  return std::exchange(traffic_, {});
}

void Proxy::serve() {
  const wire::Descriptor client(accept4(door_.get(), nullptr, nullptr, SOCK_CLOEXEC));
  if (!client) return;
  const std::jthread up([&] { carry(client, daemon_, Direction::up); });
  const std::jthread down([&] { carry(daemon_, client, Direction::down); });
  // The destructor hangs the door up.
  pollfd door{.fd = door_.get()};
  poll(&door, 1, -1);
  shutdown(client.get(), SHUT_RDWR);
}

void Proxy::carry(const wire::Descriptor& from, const wire::Descriptor& to, Direction direction) {
  const int on = 1;
  setsockopt(to.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  for (std::string bytes; !(bytes = receive_some(from)).empty();) {
    if (dark_) continue;
    count(bytes.size(), direction);
    send_all(to, bytes);
  }
  if (!dark_) shutdown(to.get(), SHUT_WR);
}

void Proxy::count(std::size_t bytes, Direction direction) {
  const std::lock_guard lock(mutex_);
  (direction == Direction::up ? traffic_.bytes_up : traffic_.bytes_down) += bytes;
  if (last_ == Direction::up && direction == Direction::down) ++traffic_.round_trips;
  last_ = direction;
}

}  // namespace trapeze::test
