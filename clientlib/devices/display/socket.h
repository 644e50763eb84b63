#pragma once

#include <wire/descriptor.h>
#include <wire/role.h>

#include <poll.h>
#include <sys/uio.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

namespace trapeze::tunnel {
class ClientEnd;
}

namespace trapeze::display {

using Deadline = std::chrono::steady_clock::time_point;
inline constexpr Deadline kNever = Deadline::max();

/// The time at which `timeout` from now ends, however long it is.
Deadline deadline_after(std::chrono::milliseconds timeout);
/// Rounded up, and never below zero.
std::chrono::milliseconds time_until(Deadline deadline);
/// As much of that as one request may ask a daemon to wait, in milliseconds.
std::uint32_t watch_time(std::chrono::milliseconds left);
/// Returns false if `deadline` comes before any of the descriptors is ready.
bool wait_for(std::span<pollfd> watched, Deadline deadline);

/// How long a daemon may take to accept a connection, and then to answer its hello.
inline constexpr std::chrono::seconds kTimeout{10};

/// The client's end of a Unix socket, which leads to a daemon or into a tunnel to one. It raises no
/// signal, and only its `wait` calls block.
class Socket {
 public:
  /// Connects to the daemon that `address` names, as `connect` takes it, or throws an `Error`.
  Socket(const std::string& address, wire::Role role, std::chrono::seconds patience = kTimeout);
  Socket(Socket&&) noexcept;
  Socket& operator=(Socket&&) noexcept;
  /// Waits, for a bounded time, until a tunnel has passed on all that was sent.
  ~Socket();
  /// Shortens that time.
  void limit_linger(std::chrono::milliseconds linger);

  /// The address, for messages.
  const std::string& name() const { return name_; }
  /// For `poll` only.
  int descriptor() const { return socket_.get(); }
  /// Why the other end has gone, once it has.
  std::string cause_of_end() const;

  /// Sends what fits, with `attachment` if there is one. Returns the number of bytes, or nothing
  /// if the other end has gone.
  std::optional<std::size_t> send(std::span<iovec> pieces, const wire::Descriptor& attachment);
  /// Takes what has arrived, and returns as `send` does.
  std::optional<std::size_t> receive(std::span<std::byte> space);

  /// Returns false if `deadline` comes before there is something to receive.
  bool wait_to_receive(Deadline deadline);
  void wait_to_send_or_receive();

 private:
  bool wait(short events, Deadline deadline);

  std::string name_;
  std::unique_ptr<tunnel::ClientEnd> tunnel_;  ///< Only for a `tls:` address.
  wire::Descriptor socket_;
};

}  // namespace trapeze::display
