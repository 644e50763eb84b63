#include "transport.h"

#include <wire/batch.h>
#include <wire/message.h>

#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <ctime>

namespace trapeze::daemon {
namespace {

// The most that Linux passes in one message, so that the quota sees every one that was sent.
constexpr std::size_t kDescriptorsAtOnce = 253;

void take_descriptors(const msghdr& message, std::deque<wire::Descriptor>& descriptors) {
  const cmsghdr* header = CMSG_FIRSTHDR(&message);
  if (header != nullptr && header->cmsg_level == SOL_SOCKET && header->cmsg_type == SCM_RIGHTS) {
    for (std::size_t at = 0; CMSG_LEN(at) < header->cmsg_len; at += sizeof(int)) {
      int number = -1;
      std::memcpy(&number, CMSG_DATA(header) + at, sizeof number);
      descriptors.emplace_back(number);
    }
  }
  // A descriptor that the system dropped keeps its place in the queue, so its request fails.
  if ((message.msg_flags & MSG_CTRUNC) != 0) descriptors.emplace_back();
}

}  // namespace

// A thread that slept in `recvmsg` would also wake, in vain, whenever the client reads a reply.
Transport::Readiness Transport::wait(const wire::Descriptor& wakeup, bool to_send) {
  advance(Hearing::working);
  std::array<pollfd, 2> watched{
      pollfd{.fd = socket_.get(), .events = static_cast<short>(POLLIN | (to_send ? POLLOUT : 0))},
      pollfd{.fd = wakeup.get(), .events = POLLIN}};
  if (poll(watched.data(), wakeup && !to_send ? 2 : 1, -1) < 0 && errno != EINTR) {
    wire::throw_errno(ErrorKind::lost_connection, "cannot wait for the client");
  }
  const short ready = watched[0].revents;
  return {.to_receive = (ready & ~POLLOUT) != 0, .to_send = (ready & POLLOUT) != 0};
}

bool Transport::has_input() const {
  pollfd watched{.fd = socket_.get(), .events = POLLIN};
  return poll(&watched, 1, 0) != 0;
}

std::optional<std::size_t> Transport::receive(std::span<std::byte> space,
                                              std::deque<wire::Descriptor>& descriptors) {
  iovec piece{space.data(), space.size()};
  alignas(cmsghdr) std::array<std::byte, CMSG_SPACE(kDescriptorsAtOnce * sizeof(int))> control;
  msghdr message{.msg_iov = &piece,
                 .msg_iovlen = 1,
                 .msg_control = control.data(),
                 .msg_controllen = control.size()};
  const ssize_t bytes = recvmsg(socket_.get(), &message, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
  if (bytes < 0 && (errno == EINTR || errno == EAGAIN)) return 0;
  if (bytes <= 0) return std::nullopt;
  hearing_ = Hearing::working;
  take_descriptors(message, descriptors);
  return bytes;
}

bool Transport::send(std::span<iovec> pieces) {
  const std::lock_guard lock(sending_);
  while (!pieces.empty()) {
    const msghdr message{.msg_iov = pieces.data(), .msg_iovlen = pieces.size()};
    const ssize_t bytes = sendmsg(socket_.get(), &message, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (bytes >= 0) {
      pieces = wire::skip(pieces, bytes);
    } else if (errno == EAGAIN) {
      pollfd watched{.fd = socket_.get(), .events = POLLOUT};
      advance(Hearing::working);
      poll(&watched, 1, -1);
      hearing_ = Hearing::working;
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

// The coarse clock takes nanoseconds to read, and spares all but ten system calls a second.
bool Transport::is_requested() const {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
  const std::int64_t tenths = time.tv_sec * 10 + time.tv_nsec / 100'000'000;
  if (last_look_ != tenths) {
    last_look_ = tenths;
    if (::send(socket_.get(), "", 0, MSG_DONTWAIT | MSG_NOSIGNAL) < 0 && errno == EPIPE)
      is_deserted_ = true;
  }
  return is_deserted_;
}

// A Unix socket takes so short a message whole or not at all.
void Transport::beat() {
  const wire::Message heartbeat = wire::Message::heartbeat();
  if (const std::unique_lock lock(sending_, std::try_to_lock); lock) {
    ::send(socket_.get(), heartbeat.bytes().data(), heartbeat.bytes().size(),
           MSG_DONTWAIT | MSG_NOSIGNAL);
  }
}

Transport::Hearing Transport::advance(Hearing from) {
  hearing_.compare_exchange_strong(from,
                                   from == Hearing::working ? Hearing::waiting : Hearing::silent);
  return from;
}

void Transport::hang_up() {
  shutdown(socket_.get(), SHUT_RDWR);
}

void Transport::stop_receiving() {
  shutdown(socket_.get(), SHUT_RD);
}

}  // namespace trapeze::daemon
