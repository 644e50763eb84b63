#pragma once

#include <memory>
#include <optional>
#include <string>

namespace CLI {
class App;
}

namespace trapeze::cli {

/// Adds the subcommands that watch a display's windows and act as its user. They share `display`,
/// the value of `--display`. Returns where their other values go, to be kept while `app` parses.
[[nodiscard]] std::shared_ptr<void> add_test_commands(CLI::App& app,
                                                      std::optional<std::string>& display);

}  // namespace trapeze::cli
