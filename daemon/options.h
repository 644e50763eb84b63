#pragma once

#include <trapeze/geometry.h>
#include <wire/address.h>

#include <cstdint>
#include <optional>
#include <string>
#include <variant>

#include "quotas.h"

namespace trapeze::daemon {

/// Whom the daemon lets in from the network.
struct RemoteOptions {
  std::optional<wire::TlsAddress> listen;  ///< Without it, no one.
  std::string credentials;                 ///< A folder; empty for the default.
  int login_timeout_seconds = 5;
  int peer_timeout_seconds = 30;
};

/// What the command line asks for.
struct Options {
  std::string socket;  ///< Empty for the default.
  RemoteOptions remote;
  bool headless = false;
  bool rootless = false;
  bool kiosk = false;
  std::string layout;  ///< A file; empty for none.
  std::optional<Size> size;
  std::optional<double> scale;
  int refresh_hz = 60;
  std::string clock = "real";
  std::string backend = "auto";
  int threads = 0;  ///< For one large request; 0 means one for each core.
  Quotas quotas;
};

/// How the program ends.
enum ExitStatus : int { kSuccess = 0, kFailure = 1, kWrongUsage = 2 };

/// The options or, once it has printed the help or a mistake, the status to exit with.
std::variant<Options, ExitStatus> parse_options(int count, char** arguments);

}  // namespace trapeze::daemon
