#pragma once

#include <trapeze/geometry.h>

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>

namespace trapeze::compositor::cpu {

/// The threads that share large work, a strip of rows at a time. They start with the first such
/// work, and sleep in between.
class Crew {
 public:
  using DrawStrip = std::function<void(const Box&)>;

  /// At most one for each core, which is also what 0 means.
  explicit Crew(int threads);
  ~Crew();

  bool has_helpers() const { return threads_ != 1; }

  /// Draws the strips of `area` on this thread and the others. Returns false at once if they are
  /// busy with another such call, since a client should not wait for another's drawing.
  bool share(const Box& area, const DrawStrip& draw);

  /// Has the others start on the strips of `area`, and returns. One thread at a time may do so, and
  /// it must `join` before it does again.
  void start(const Box& area, DrawStrip draw);
  /// Helps until those are drawn.
  void join();

 private:
  struct Pool;
  Pool& pool();

  int threads_;
  std::atomic_flag sharing_;
  std::once_flag started_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace trapeze::compositor::cpu
