#pragma once

#include <condition_variable>
#include <cstdint>
#include <mutex>

namespace trapeze::compositor::gl {

/// A mutex that threads get in the order of asking. A plain one goes straight back to a thread that
/// floods it.
class FairMutex {
 public:
  void lock() {
    std::unique_lock lock(mutex_);
    turn_.wait(lock, [&, ticket = tickets_++] { return served_ == ticket; });
  }

  void unlock() {
    const std::lock_guard lock(mutex_);
    ++served_;
    turn_.notify_all();
  }

  /// For the thread that holds it.
  std::uint64_t waiters() const {
    const std::lock_guard lock(mutex_);
    return tickets_ - served_ - 1;
  }

 private:
  mutable std::mutex mutex_;
  std::condition_variable turn_;
  std::uint64_t tickets_ = 0;
  std::uint64_t served_ = 0;
};

}  // namespace trapeze::compositor::gl
