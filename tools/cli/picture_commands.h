#pragma once

#include <memory>
#include <optional>
#include <string>

namespace CLI {
class App;
}

namespace trapeze::cli {

/// Adds `render`, `run` and `show`, the subcommands that draw a file. They share `display`,
/// the value of `--display`. Returns where their other values go, to be kept while `app` parses.
[[nodiscard]] std::shared_ptr<void> add_picture_commands(CLI::App& app,
                                                         std::optional<std::string>& display);

}  // namespace trapeze::cli
