#include "output/output.h"

namespace trapeze::daemon {

Output::Output(Screen& screen, int refresh_hz)
    : screen_(screen), period_(Clock::duration(std::chrono::seconds(1)) / refresh_hz) {
  screen.on_change([this] { refresh(); });
}

void Output::run() {
  Clock::time_point next_refresh = Clock::now();
  std::unique_lock lock(mutex_);
  while (!stopped_) {
    const bool behind = changes_started_ != changes_;
    const Clock::time_point now = Clock::now();
    if (behind && now >= next_refresh) {
      changes_started_ = changes_;
      lock.unlock();
      screen_.begin_refresh();
      draw();
      screen_.end_refresh();
      // An animation keeps its beat, and the first change after a rest shows at once.
      next_refresh = (now - next_refresh < period_ ? next_refresh : now) + period_;
      lock.lock();
      changes_shown_ = changes_started_;
      progress_.notify_all();
    }
    const auto deadline = changes_started_ != changes_ ? std::optional(next_refresh) : std::nullopt;
    lock.unlock();
    sleep(deadline);
    lock.lock();
  }
}

void Output::stop() {
  const std::lock_guard lock(mutex_);
  stopped_ = true;
  progress_.notify_all();
  wake();
}

void Output::wait_until_shown() {
  std::unique_lock lock(mutex_);
  progress_.wait(lock, [&, wanted = changes_] { return stopped_ || changes_shown_ >= wanted; });
}

void Output::refresh() {
  const std::lock_guard lock(mutex_);
  // One call serves every change until the next refresh starts.
  if (changes_++ == changes_started_ && !stopped_) wake();
}

}  // namespace trapeze::daemon
