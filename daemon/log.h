#pragma once

#include <string_view>

/// The daemon's lines on standard error. Each stays one line of inert text, whatever it quotes.
/// `SPDLOG_LEVEL=debug` shows them all.
namespace trapeze::daemon::log {

void debug(std::string_view message);
void info(std::string_view message);
void warning(std::string_view message);

}  // namespace trapeze::daemon::log
