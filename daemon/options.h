#pragma once

#include <trapeze/geometry.h>

#include <cstdint>
#include <string>
#include <variant>

namespace trapeze::daemon {

/// What the command line asks for.
struct Options {
  std::string socket;  ///< Empty for the default.
  bool headless = false;
  Size size{1280, 800};
  std::string backend = "auto";
  int threads = 0;  ///< For one large request; 0 means one for each core.
  std::uint64_t client_memory_mib = 2048;
};

/// How the program ends.
enum ExitStatus : int { kSuccess = 0, kFailure = 1, kWrongUsage = 2 };

/// The options or, once it has printed the help or a mistake, the status to exit with.
std::variant<Options, ExitStatus> parse_options(int count, char** arguments);

}  // namespace trapeze::daemon
