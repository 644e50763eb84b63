#pragma once

#include "cpu/boxes.h"
#include "cpu/raster.h"
#include "cpu/worker_pool.h"

#include <values/scratch.h>

#include <atomic>
#include <deque>
#include <memory>
#include <span>
#include <vector>

namespace trapeze::compositor::cpu {

/// Jobs for one large target that the workers draw while their caller makes the next ones.
///
/// Real artwork is thousands of shapes, most too small to share out. Gathered into batches, they
/// can be: each strip of the target takes the whole batch in order, and workers start on a batch
/// while it still grows. It serves one target at a time.
class Backlog {
 public:
  using Draw = void (*)(const Job&, const Box& area);

  Backlog(WorkerPool& pool, Draw draw);

  /// On a smaller target, drawing a shape takes about as long as handing it over. With no workers,
  /// batches pay only on a target that outgrows the last cache, or for a long run of plain boxes.
  bool takes(const Raster& target) const {
    constexpr std::uint64_t kLongRun = 32;
    const bool is_cheap = pool_.has_workers() || target.boxes_in_a_row > kLongRun;
    return target.size().width * target.size().height >= (is_cheap ? 1 << 19 : 1 << 23) &&
           target.samples() == nullptr;
  }

  /// Keeps a copy of a job, or returns false if it had better be drawn at once. Nothing is being
  /// drawn on its images. Its glyphs must stay as they are until its target is finished.
  /// If the job is a plain box, `box` points to that, and otherwise it is null.
  bool add(const Job& job, const PlainBox* box);

  /// Returns once no job here draws on a raster or reads it, so that it may change.
  void release(const Raster& raster) {
    raster.finish();
    if (raster.has_aliases()) finish();
  }

  /// Returns once all is drawn, and lets go of the target. `Raster::finish` calls this.
  void finish();
  /// The same for a target that is going, so the jobs that have not started are dropped.
  void abandon();

 private:
  /// A job, with all that it borrows.
  struct Entry {
    explicit Entry(const Job& original) : request(original.request), job(original, request) {}

    Composite request;
    Job job;
  };

  /// For one job, or for a run of plain boxes.
  struct Header {
    Box area;  ///< Cut to the rows that it may change.
    const Cancellation* cancellation;
    Entry* entry;
    std::span<const PlainBox> boxes;
  };

  /// The jobs of one batch, and their lists. Nothing in it moves. It has cache lines of its own,
  /// which only the caller writes.
  class alignas(64) JobList {
   public:
    explicit JobList(std::size_t full_bytes) : full_bytes_(full_bytes) {}
    JobList(const JobList&) = delete;
    JobList& operator=(const JobList&) = delete;

    void add(const Job& job);
    void add(const Job& job, const PlainBox& box);
    void clear();
    bool is_full() const;
    /// Whether enough has come since the last `seal` to tell the workers of it.
    bool has_news() const;
    /// Returns how many headers it has, and changes those no more.
    std::size_t seal();

    const Header* headers() const { return headers_.data(); }
    const Box& area() const { return area_; }

   private:
    void* allocate(std::size_t bytes);
    template <typename Item>
    void keep(std::span<const Item>& items);
    const Raster& keep(const Raster& image);

    std::vector<Header> headers_;
    std::deque<Raster> images_;  ///< Aliases.
    Scratch<std::byte> memory_;
    std::size_t full_bytes_;
    std::size_t used_bytes_ = 0;
    std::size_t sealed_bytes_ = 0;
    Box area_;
    std::int64_t pixels_ = 0;  ///< Of all the jobs' areas, and of the images that they keep.
  };

  void offer(const Box& area);
  void draw_batch();
  void draw_strip(const Box& strip, std::span<const Header> headers) const;

  WorkerPool& pool_;
  Draw draw_;
  std::atomic<Raster*> target_ = nullptr;
  std::atomic<bool> abandoned_ = false;
  std::shared_ptr<WorkerPool::Batch> batch_;  ///< Once any of the jobs has been offered.
  JobList jobs_;
};

}  // namespace trapeze::compositor::cpu
