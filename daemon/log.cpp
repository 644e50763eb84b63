#include "log.h"

#include <spdlog/cfg/env.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include <wire/inert_text.h>

namespace trapeze::daemon::log {
namespace {

void write(spdlog::level::level_enum level, std::string_view message) {
  static const std::shared_ptr<spdlog::logger> logger = [] {
    spdlog::cfg::load_env_levels();
    return spdlog::stderr_logger_mt("trapezed");
  }();
  if (logger->should_log(level))
    logger->log(level, spdlog::string_view_t(wire::inert_text(message)));
}

}  // namespace

void debug(std::string_view message) {
  write(spdlog::level::debug, message);
}

void info(std::string_view message) {
  write(spdlog::level::info, message);
}

void warning(std::string_view message) {
  write(spdlog::level::warn, message);
}

}  // namespace trapeze::daemon::log
