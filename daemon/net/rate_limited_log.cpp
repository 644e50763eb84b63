#include "net/rate_limited_log.h"

#include "log.h"

namespace trapeze::daemon {
namespace {

constexpr int kLinesInAMinute = 20;

}  // namespace

void RateLimitedLog::warning(std::string_view message) {
  if (const auto now = std::chrono::steady_clock::now(); now >= next_ration_) {
    next_ration_ = now + std::chrono::minutes(1);
    lines_left_ = kLinesInAMinute;
  }
  if (lines_left_ == 0) return;
  log::warning(message);
  if (--lines_left_ == 0) log::warning("more lines like these are left out for up to a minute");
}

}  // namespace trapeze::daemon
