#pragma once

#include <CLI/CLI.hpp>

#include <memory>
#include <optional>
#include <string>

namespace trapeze::cli {

/// Adds `share` and `record`. The result holds their arguments, and must outlive the parse.
std::shared_ptr<void> add_watch_commands(CLI::App& app, std::optional<std::string>& display);

}  // namespace trapeze::cli
