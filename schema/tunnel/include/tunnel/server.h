#pragma once

#include <tunnel/grant.h>
#include <wire/address.h>
#include <wire/descriptor.h>

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace trapeze::tunnel {

/// The daemon's side: it listens, lets in those who show a token, and runs all their tunnels on one
/// thread.
class TunnelServer {
 public:
  struct Timeouts {
    std::chrono::seconds login;  ///< From connecting to having shown a token.
    std::chrono::seconds peer;   ///< Within which each side gives up on the other, if it is silent.
  };

  /// What it calls, on its own thread. `who` is the peer's address and port.
  struct Handlers {
    /// `socket` is a Unix socket that carries the plain protocol.
    std::function<void(const std::string& who, const Grant& grant, wire::Descriptor socket)>
        on_entry;
    /// Anyone on the network can cause this call, as often as they like.
    std::function<void(const std::string& who, const std::string& cause)> on_refusal;
    /// The tunnel of someone who entered has broken.
    std::function<void(const std::string& who, const std::string& cause)> on_failure;
  };

  /// Reads the credentials and listens on each address of the host, or throws an `Error`.
  TunnelServer(const wire::TlsAddress& address, const std::filesystem::path& credentials,
               Timeouts timeouts);
  /// Gives the tunnels whose sockets have closed a second to deliver their last bytes.
  ~TunnelServer();

  /// Where it listens, in numbers, with the port that it got if it asked for 0.
  const std::vector<wire::TlsAddress>& addresses() const;

  /// Starts to call `handlers`.
  void start(Handlers handlers);
  /// Lets no one else in. Open tunnels run on.
  void close();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze::tunnel
