#include "socket.h"

#include <tunnel/tls_module.h>
#include <wire/address.h>
#include <wire/sizes.h>

#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstring>

namespace trapeze::display {
namespace {

std::optional<std::size_t> outcome(ssize_t result) {
  if (result > 0) return result;
  if (result < 0 && (errno == EAGAIN || errno == EINTR)) return 0;
  return std::nullopt;
}

int milliseconds_until(Deadline deadline) {
  if (deadline == kNever) return -1;
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Deadline::clock::now());
  return static_cast<int>(std::clamp<std::int64_t>(left.count(), 0, INT_MAX));
}

wire::Descriptor connect_to(const std::string& path, std::chrono::seconds patience) {
  wire::Descriptor end(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (!end) wire::throw_errno(ErrorKind::lost_connection, "cannot open a socket");
  // This bounds `connect`, which blocks while the listener's queue is full.
  const timeval timeout{.tv_sec = patience.count()};
  setsockopt(end.get(), SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);

  const sockaddr_un address = wire::socket_address(path);
  while (connect(end.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    if (errno != EINTR) wire::throw_errno(ErrorKind::lost_connection, "no daemon at " + path);
  }
  return end;
}

}  // namespace

Deadline deadline_after(std::chrono::milliseconds timeout) {
  const Deadline now = Deadline::clock::now();
  return now + std::clamp(timeout, {}, std::chrono::floor<std::chrono::milliseconds>(kNever - now));
}

std::chrono::milliseconds time_until(Deadline deadline) {
  const Deadline now = Deadline::clock::now();
  return std::chrono::ceil<std::chrono::milliseconds>(std::max(deadline, now) - now);
}

std::uint32_t watch_time(std::chrono::milliseconds left) {
  return static_cast<std::uint32_t>(std::min(left, wire::kWatchTime).count());
}

bool wait_for(std::span<pollfd> watched, Deadline deadline) {
  while (true) {
    const int ready = poll(watched.data(), watched.size(), milliseconds_until(deadline));
    if (ready > 0) return true;
    if (ready < 0 && errno != EINTR)
      wire::throw_errno(ErrorKind::lost_connection, "cannot wait for the daemon");
    if (Deadline::clock::now() >= deadline) return false;
  }
}

Socket::Socket(const std::string& address, wire::Role role, std::chrono::seconds patience) {
  if (const auto remote = wire::remote_address(address)) {
    name_ = remote->text();
    tunnel_ = module::load<tunnel::TlsModule>().connect(*remote, role, patience);
    socket_ = tunnel_->socket();
  } else {
    name_ = wire::socket_path(address);
    if (role != wire::Role::application) name_ = wire::control_path(name_);
    socket_ = connect_to(name_, patience);
  }
}

Socket::Socket(Socket&&) noexcept = default;
Socket& Socket::operator=(Socket&&) noexcept = default;
Socket::~Socket() = default;

void Socket::limit_linger(std::chrono::milliseconds linger) {
  if (tunnel_) tunnel_->limit_linger(linger);
}

std::string Socket::cause_of_end() const {
  return (tunnel_ ? tunnel_->failure() : std::nullopt).value_or("it has gone");
}

std::optional<std::size_t> Socket::send(std::span<iovec> pieces,
                                        const wire::Descriptor& attachment) {
  msghdr message{.msg_iov = pieces.data(), .msg_iovlen = pieces.size()};
  alignas(cmsghdr) std::array<std::byte, CMSG_SPACE(sizeof(int))> control{};
  if (attachment) {
    message.msg_control = control.data();
    message.msg_controllen = control.size();
    cmsghdr* header = CMSG_FIRSTHDR(&message);
    header->cmsg_len = CMSG_LEN(sizeof(int));
    header->cmsg_level = SOL_SOCKET;
    header->cmsg_type = SCM_RIGHTS;
    const int number = attachment.get();
    std::memcpy(CMSG_DATA(header), &number, sizeof number);
  }
  return outcome(sendmsg(socket_.get(), &message, MSG_DONTWAIT | MSG_NOSIGNAL));
}

std::optional<std::size_t> Socket::receive(std::span<std::byte> space) {
  return outcome(recv(socket_.get(), space.data(), space.size(), MSG_DONTWAIT));
}

bool Socket::wait_to_receive(Deadline deadline) {
  return wait(POLLIN, deadline);
}

void Socket::wait_to_send_or_receive() {
  wait(POLLIN | POLLOUT, kNever);
}

bool Socket::wait(short events, Deadline deadline) {
  pollfd watch{.fd = socket_.get(), .events = events};
  return wait_for({&watch, 1}, deadline);
}

}  // namespace trapeze::display
