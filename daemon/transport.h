#pragma once

#include <wire/descriptor.h>

#include <sys/uio.h>

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>

namespace trapeze::daemon {

/// What a connection may ask for.
enum class Role : std::uint8_t {
  application,  ///< Only what concerns its own resources.
  control,      ///< Also what concerns the whole display.
};

/// The stream of bytes to and from one client. Its calls block that client's thread and no other.
class Transport {
 public:
  virtual ~Transport() = default;

  /// Of the process at the other end; 0 if unknown.
  virtual std::uint32_t peer_pid() = 0;

  /// Waits for bytes and returns how many came, or 0 at the end of the stream. Descriptors that
  /// came with them join `descriptors`.
  virtual std::size_t receive(std::span<std::byte> space,
                              std::deque<wire::Descriptor>& descriptors) = 0;
  /// Sends all of `pieces`, and returns false if the client has gone.
  virtual bool send(std::span<const iovec> pieces) = 0;

  /// Ends the stream, and any call that waits on it. Any thread may call this.
  virtual void hang_up() = 0;
};

}  // namespace trapeze::daemon
