#pragma once

#include <trapeze/geometry.h>
#include <wire/address.h>

#include <cstdint>
#include <optional>
#include <string>
#include <variant>

namespace trapeze::daemon {

/// Whom the daemon lets in from the network.
struct RemoteOptions {
  std::optional<wire::TlsAddress> listen;  ///< Without it, no one.
  std::string credentials;                 ///< A folder; empty for the default.
  int login_timeout_seconds = 5;
  int peer_timeout_seconds = 30;
};

/// What each client may hold and ask for.
struct Quotas {
  std::uint64_t memory_mib = 2048;
  std::uint64_t total_memory_mib = 0;  ///< Of all together; 0 for most of the machine's.
  std::uint32_t resources = 65536;
  std::uint32_t windows = 64;
  std::uint32_t descriptors = 16;
  std::uint32_t events = 4096;
  std::uint32_t connections = 1024;
  std::uint64_t work_millions = 4096;
};

/// What the command line asks for.
struct Options {
  std::string socket;  ///< Empty for the default.
  RemoteOptions remote;
  bool headless = false;
  bool rootless = false;
  Size size{1280, 800};
  double scale = 1;
  int refresh_hz = 60;
  std::string backend = "auto";
  int threads = 0;  ///< For one large request; 0 means one for each core.
  Quotas quotas;
};

/// How the program ends.
enum ExitStatus : int { kSuccess = 0, kFailure = 1, kWrongUsage = 2 };

/// The options or, once it has printed the help or a mistake, the status to exit with.
std::variant<Options, ExitStatus> parse_options(int count, char** arguments);

}  // namespace trapeze::daemon
