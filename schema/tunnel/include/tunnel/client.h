#pragma once

#include <tunnel/client_end.h>
#include <wire/address.h>
#include <wire/role.h>

#include <chrono>
#include <filesystem>
#include <memory>

namespace trapeze::tunnel {

/// The client's side of a tunnel, and the thread that runs it. The thread takes no signals.
class TunnelClient final : public ClientEnd {
 public:
  /// Connects, checks the daemon's certificate and shows it a token, all within `patience`, or
  /// throws an `Error` that says which of them failed: a `wire::Distrust` for the last two.
  TunnelClient(const wire::TlsAddress& daemon, wire::Role role,
               const std::filesystem::path& credentials, std::chrono::seconds patience);
  /// Shuts the socket down and waits until the daemon has all that was written to it, or has taken
  /// none of it for the peer timeout.
  ~TunnelClient() override;

  void limit_linger(std::chrono::milliseconds linger) override;
  wire::Descriptor socket() const override;
  std::optional<std::string> failure() const override;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze::tunnel
