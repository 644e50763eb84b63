#pragma once

#include "cpu/raster.h"
#include "cpu/worker_pool.h"

#include <atomic>
#include <memory>
#include <vector>

namespace trapeze::compositor::cpu {

/// Jobs for one large target that the workers draw while their caller makes the next ones.
///
/// Real artwork is thousands of shapes, most too small to share out. Gathered into batches, they
/// can be: each strip of the target takes the whole batch in order. It serves one target at a time.
class Backlog {
 public:
  using Draw = void (*)(const Job&);

  Backlog(WorkerPool& pool, Draw draw) : pool_(pool), draw_(draw) {}

  /// Keeps a copy of a job that reads no buffer, or returns false if it had better be drawn at
  /// once.
  bool add(const Job& job);

  /// Returns once all is drawn, and lets go of the target. `Raster::finish` calls this.
  void finish();
  /// The same for a target that is going, so the jobs that have not started are dropped.
  void abandon();

 private:
  struct Entry {
    Composite request;
    JobGeometry geometry;  ///< Its trapezoids have moved to the list's.
    const Cancellation* cancellation = nullptr;
    Box area;  ///< Cut to the rows that it may change.
    std::size_t first_trapezoid = 0;
    std::vector<Stop> stops;
  };

  struct JobList {
    std::vector<Entry> entries;  ///< Only grows; the first `count` are in use.
    std::size_t count = 0;
    std::vector<Trapezoid> trapezoids;
    Box area;
    std::int64_t pixels = 0;  ///< Of all the entries' areas.

    void clear() {
      count = 0;
      pixels = 0;
      trapezoids.clear();
      area = {};
    }
  };

  void start_batch();
  void join_batch();
  void draw_strip(const Box& strip) const;

  WorkerPool& pool_;
  Draw draw_;
  std::atomic<Raster*> target_ = nullptr;
  std::atomic<bool> abandoned_ = false;
  JobList filling_;
  JobList drawing_;
  std::shared_ptr<WorkerPool::Batch> batch_;  ///< The strips of `drawing_`, until they are joined.
};

}  // namespace trapeze::compositor::cpu
