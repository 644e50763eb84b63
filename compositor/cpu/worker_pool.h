#pragma once

#include <trapeze/geometry.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>

namespace trapeze::compositor::cpu {

/// The threads that share large work, a strip of rows at a time. They start with the first such
/// work, and sleep in between. The child of a `fork` starts its own.
///
/// The calling thread draws too, so a request finishes even when every worker is busy. It takes
/// only strips of its own, and so never waits for another client's drawing.
///
/// Pixels are slow to move from one core's cache to another's. So workers always take the highest
/// strip that is behind, and the caller the lowest, and most rows stay with one core.
class WorkerPool {
 public:
  /// Draws the steps from `first` up to `end` on one strip.
  using DrawSteps = std::function<void(const Box& strip, std::size_t first, std::size_t end)>;
  /// The strips of one area. Each takes the same steps in order, at its own pace.
  class Batch;

  /// At most one for each core, which is also what 0 means.
  explicit WorkerPool(int threads);
  ~WorkerPool();

  bool has_workers() const { return most_threads_ != 1; }

  /// Draws the strips of `area` on this thread and on any workers that are free.
  void share(const Box& area, const std::function<void(const Box&)>& draw);

  /// One with no steps yet.
  [[nodiscard]] std::shared_ptr<Batch> make_batch(const Box& area, DrawSteps draw);
  /// Lets the workers go on to so many steps in all, and returns. A `join` must follow.
  void offer(const std::shared_ptr<Batch>& batch, std::size_t steps);
  /// Draws what is left of those, and waits for the workers' part. Throws what any step threw.
  static void join(Batch& batch);

 private:
  struct Threads;
  Threads& threads();
  void disown_inherited_threads();

  int most_threads_;
  std::mutex mutex_;
  std::unique_ptr<Threads> threads_;
};

}  // namespace trapeze::compositor::cpu
