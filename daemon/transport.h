#pragma once

#include <compositor/cancellation.h>
#include <wire/descriptor.h>

#include <sys/uio.h>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <span>

namespace trapeze::daemon {

/// The stream of bytes to and from one client. Its calls block that client's thread and no other.
class Transport final : public compositor::Cancellation {
 public:
  explicit Transport(wire::Descriptor socket) : socket_(std::move(socket)) {}

  struct Readiness {
    bool to_receive = false;
    bool to_send = false;  ///< There is room for a few kilobytes.
  };
  /// Waits until there is something to receive. With `to_send`, room to send also ends the wait,
  /// and otherwise a readable `wakeup` does, if there is one.
  Readiness wait(const wire::Descriptor& wakeup, bool to_send);
  /// Whether there is something to receive now.
  bool has_input() const;

  /// Takes what has come and returns its size, or nothing at the end of the stream. Descriptors
  /// that came with it join `descriptors`.
  std::optional<std::size_t> receive(std::span<std::byte> space,
                                     std::deque<wire::Descriptor>& descriptors);
  /// Sends all of `pieces`, and returns false if the client has gone.
  bool send(std::span<iovec> pieces);

  /// Whether nothing reaches the client any more, although what it sent may not all be read.
  bool is_requested() const override;

  // Any thread may call these.

  /// Ends the stream from the client.
  void stop_receiving();
  /// Ends both streams.
  void hang_up();
  /// Sends a heartbeat, unless that would have to wait.
  void beat();
  /// Whether the client has been waited for in vain ever since the last call. While the session is
  /// at work it does not listen, so that time is no silence.
  bool has_been_silent() { return advance(Hearing::waiting) == Hearing::silent; }

 private:
  enum class Hearing : std::uint8_t { working, waiting, silent };

  /// Goes on to the next state if it is in `from`, and returns the state that it was in.
  Hearing advance(Hearing from);

  wire::Descriptor socket_;
  std::mutex sending_;
  std::atomic<Hearing> hearing_ = Hearing::working;
  mutable std::atomic<std::int64_t> last_look_ = 0;
  mutable std::atomic<bool> is_deserted_ = false;
};

}  // namespace trapeze::daemon
