#pragma once

#include <chrono>
#include <string_view>

namespace trapeze::daemon {

/// Warnings that anyone on the network can cause, of which only a few a minute reach the log.
class RateLimitedLog {
 public:
  void warning(std::string_view message);

 private:
  std::chrono::steady_clock::time_point next_ration_;
  int lines_left_ = 0;
};

}  // namespace trapeze::daemon
