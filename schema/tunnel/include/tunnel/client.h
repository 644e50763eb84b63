#pragma once

#include <wire/address.h>
#include <wire/descriptor.h>
#include <wire/role.h>

#include <chrono>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

namespace trapeze::tunnel {

/// The client's side of a tunnel, and the thread that runs it. The thread takes no signals.
class TunnelClient {
 public:
  /// Connects, checks the daemon's certificate and shows it a token, all within `patience`, or
  /// throws an `Error` that says which of them failed.
  TunnelClient(const wire::TlsAddress& daemon, wire::Role role,
               const std::filesystem::path& credentials, std::chrono::seconds patience);
  /// Shuts the socket down and waits until the daemon has all that was written to it, or has taken
  /// none of it for the peer timeout.
  ~TunnelClient();

  /// A new descriptor of the Unix socket that carries the plain protocol.
  wire::Descriptor socket() const;
  /// Why the tunnel broke, if it did. It is set before the socket reads as closed.
  std::optional<std::string> failure() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze::tunnel
