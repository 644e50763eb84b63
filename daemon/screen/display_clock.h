#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>

namespace trapeze::daemon {

using Clock = std::chrono::steady_clock;

/// The time as applications see it: in their events, and between the clicks of a double click. Any
/// thread may read it.
class DisplayClock {
 public:
  explicit DisplayClock(Clock::time_point start = Clock::now()) : start_(start) {}

  /// From now on it stands at 0, and each tick adds one refresh. No other thread has it yet.
  void make_manual(int refresh_hz) { ticks_in_second_ = refresh_hz; }
  bool is_manual() const { return ticks_in_second_ > 0; }
  void tick() { ++ticks_; }

  std::chrono::microseconds elapsed() const {
    using std::chrono::microseconds;
    return is_manual() ? microseconds(ticks_ * 1'000'000 / ticks_in_second_)
                       : std::chrono::duration_cast<microseconds>(Clock::now() - start_);
  }
  Clock::time_point now() const { return start_ + elapsed(); }

 private:
  const Clock::time_point start_;
  int ticks_in_second_ = 0;
  std::atomic<std::int64_t> ticks_ = 0;
};

}  // namespace trapeze::daemon
