#include "survival/relay.h"

#include <wire/address.h>

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <utility>

namespace trapeze::test {
namespace {

wire::Descriptor open_at(const std::string& path, int (*attach)(int, const sockaddr*, socklen_t)) {
  wire::Descriptor end(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const sockaddr_un address = wire::socket_address(path);
  if (attach(end.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
    return {};
  return end;
}

}  // namespace

struct Relay::Pair {
  std::array<wire::Descriptor, 2> ends;
  std::array<std::string, 2> read_from{};  ///< And not yet passed on.
};

Relay::Relay(std::string daemon) : daemon_(std::move(daemon)), door_(open_at(address(), bind)) {
  listen(door_.get(), SOMAXCONN);
  thread_ = std::thread(&Relay::run, this);
}

Relay::~Relay() {
  is_ending_ = true;
  thread_.join();
}

void Relay::cut_after(std::int64_t bytes, std::function<void()> first) {
  const std::lock_guard lock(mutex_);
  bytes_left_ = bytes;
  before_cut_ = std::move(first);
}

void Relay::run() {
  while (!is_ending_) {
    std::vector<pollfd> watched{{door_.get(), POLLIN}};
    for (const Pair& pair : pairs_) {
      for (const int side : {0, 1}) {
        const int events = (pair.read_from[side].empty() ? POLLIN : 0) |
                           (pair.read_from[1 - side].empty() ? 0 : POLLOUT);
        watched.push_back({pair.ends[side].get(), static_cast<short>(events)});
      }
    }
    poll(watched.data(), is_dark_ ? 0 : watched.size(), 10);
    if (is_dark_) continue;
    if (watched[0].revents != 0) admit();
    std::erase_if(pairs_, [&](Pair& pair) { return !carry(pair, 0) || !carry(pair, 1); });
  }
}

void Relay::admit() {
  wire::Descriptor client(accept4(door_.get(), nullptr, nullptr, SOCK_CLOEXEC));
  if (wire::Descriptor daemon = open_at(daemon_, ::connect))
    pairs_.push_back({{std::move(client), std::move(daemon)}});
}

// Returns whether the connection goes on.
bool Relay::carry(Pair& pair, int side) {
  std::string& bytes = pair.read_from[side];
  if (bytes.empty()) {
    std::array<char, 1 << 16> room;
    const ssize_t count = recv(pair.ends[side].get(), room.data(), room.size(), MSG_DONTWAIT);
    if (count <= 0) return count < 0 && errno == EAGAIN;
    bytes.assign(room.data(), count);
  }
  const std::lock_guard lock(mutex_);
  const ssize_t sent = send(pair.ends[1 - side].get(), bytes.data(),
                            std::min(std::ssize(bytes), bytes_left_), MSG_DONTWAIT | MSG_NOSIGNAL);
  if (sent < 0) return errno == EAGAIN;
  bytes.erase(0, sent);
  bytes_left_ -= sent;
  if (bytes_left_ > 0) return true;
  bytes_left_ = INT64_MAX;
  if (before_cut_) std::exchange(before_cut_, {})();
  ++cuts_;
  return false;
}

}  // namespace trapeze::test
