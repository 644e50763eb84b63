#pragma once

#include <trapeze/geometry.h>

#include <functional>
#include <memory>
#include <mutex>

namespace trapeze::compositor::cpu {

/// The threads that share large work, a strip of rows at a time. They start with the first such
/// work, and sleep in between. The child of a `fork` starts its own.
///
/// The calling thread draws too, so a request finishes even when every worker is busy. It takes
/// only strips of its own, and so never waits for another client's drawing.
class WorkerPool {
 public:
  using DrawStrip = std::function<void(const Box&)>;
  /// The strips of one area.
  class Batch;

  /// At most one for each core, which is also what 0 means.
  explicit WorkerPool(int threads);
  ~WorkerPool();

  bool has_workers() const { return most_threads_ != 1; }

  /// Draws the strips of `area` on this thread and on any workers that are free.
  void share(const Box& area, DrawStrip draw) { join(*start(area, std::move(draw))); }

  /// Offers the strips of `area` to the workers, and returns. A `join` must follow.
  [[nodiscard]] std::shared_ptr<Batch> start(const Box& area, DrawStrip draw);
  /// Draws the strips that are left, and waits for the rest. Throws what any of them threw.
  static void join(Batch& batch);
  /// Whether `join` would return at once.
  static bool is_drawn(const Batch& batch);

 private:
  struct Threads;
  Threads& threads();
  void disown_inherited_threads();

  int most_threads_;
  std::mutex mutex_;
  std::unique_ptr<Threads> threads_;
};

}  // namespace trapeze::compositor::cpu
