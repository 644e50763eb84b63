#pragma once

#include <wire/descriptor.h>

#include <chrono>
#include <optional>
#include <string>

namespace trapeze::tunnel {

/// An open `TunnelClient`, as code that does not link OpenSSL holds it.
class ClientEnd {
 public:
  virtual ~ClientEnd() = default;

  /// Has the destructor wait no longer than that for the daemon to take what was written.
  virtual void limit_linger(std::chrono::milliseconds linger) = 0;
  /// A new descriptor of the Unix socket that carries the plain protocol.
  virtual wire::Descriptor socket() const = 0;
  /// Why the tunnel broke, if it did. It is set before the socket reads as closed.
  virtual std::optional<std::string> failure() const = 0;
};

}  // namespace trapeze::tunnel
