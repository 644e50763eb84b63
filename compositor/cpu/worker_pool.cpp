#include "cpu/worker_pool.h"

#include "cpu/fork_guard.h"

#include <sched.h>
#include <asio/post.hpp>
#include <asio/thread_pool.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <thread>
#include <utility>
#include <vector>

namespace trapeze::compositor::cpu {
namespace {

// Beyond this many queued batches for each worker, they are busy and a new one would only pile up.
constexpr int kQueuedEach = 4;

constexpr std::size_t kCacheLine = 64;

/// Those that this process may run on.
int usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U));
}

/// Waking a thread takes as long as drawing dozens of shapes. So one that expects to be needed
/// looks out for about that long before it sleeps.
template <typename Condition>
void linger_until(Condition holds) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(200);
  while (!holds() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
}

int strips_in(const Box& area, int threads) {
  // Several strips for each thread even out drawings that are heavier at one end.
  constexpr int kStripsEach = 6;
  constexpr int kFewestPixels = 1 << 15;
  // A strip stays in the cache while one job after another draws on it.
  constexpr int kMostPixels = 1 << 20;
  const int pixels = area.width() * area.height();
  return std::min({std::max(pixels / kFewestPixels, 2), area.height(),
                   std::max(kStripsEach * threads, pixels / kMostPixels)});
}

}  // namespace

class WorkerPool::Batch {
 public:
  Batch(const Box& area, int workers, DrawSteps draw)
      : area_(area), strips_(strips_in(area, workers + 1)), draw_(std::move(draw)) {
    vacancies = std::min(workers, strips());
  }

  /// A worker's part. One that comes late finds no strip behind, so it never calls a `draw_` whose
  /// caller has gone.
  void help() {
    while (advance_one(0, 1)) {
    }
  }

  void join() {
    const auto is_drawn = [&](const Strip& strip) { return strip.drawn == steps; };
    for (unsigned turns = turns_; !std::ranges::all_of(strips_, is_drawn); turns = turns_) {
      if (advance_one(strips() - 1, -1)) continue;
      linger_until([&] { return turns_ != turns; });
      turns_.wait(turns);
    }
    if (failure_) std::rethrow_exception(failure_);
  }

  alignas(kCacheLine) std::atomic<std::size_t> steps = 0;
  std::atomic<int> vacancies;  ///< How many more workers it could use.

 private:
  struct alignas(kCacheLine) Strip {
    std::atomic_flag is_taken;
    std::atomic<std::size_t> drawn = 0;  ///< Steps.
  };

  /// Brings the first strip that is behind and free up to date. False if there is none.
  bool advance_one(int first_strip, int direction) {
    const ForkGuard whole_strip;
    const std::size_t end = steps;
    for (int i = first_strip; i >= 0 && i < strips(); i += direction) {
      Strip& strip = strips_[i];
      if (strip.drawn >= end || strip.is_taken.test_and_set()) continue;
      if (const std::size_t first = strip.drawn; first < end) {
        try {
          draw_({area_.left, row(i), area_.right, row(i + 1)}, first, end);
        } catch (...) {
          if (!failed_.test_and_set()) failure_ = std::current_exception();
        }
        strip.drawn = end;
      }
      strip.is_taken.clear();
      ++turns_;
      turns_.notify_one();
      return true;
    }
    return false;
  }

  int strips() const { return static_cast<int>(strips_.size()); }
  int row(int strip) const { return area_.top + area_.height() * strip / strips(); }

  alignas(kCacheLine) Box area_;
  std::vector<Strip> strips_;
  DrawSteps draw_;
  std::atomic_flag failed_;
  std::exception_ptr failure_;
  alignas(kCacheLine) std::atomic<unsigned> turns_ = 0;  ///< How often a strip has been let go.
};

struct WorkerPool::Threads {
  explicit Threads(int threads) {
    try {
      while (std::ssize(workers) < threads - 1) workers.emplace_back([this] { queue.attach(); });
    } catch (const std::exception&) {
      // With fewer workers, each caller draws more of its own strips.
    }
  }
  Threads(const Threads&) = delete;
  Threads& operator=(const Threads&) = delete;
  ~Threads() { queue.stop(); }

  const int generation = ForkGuard::generation();
  std::atomic<int> queued = 0;  ///< Calls for help that no worker has taken up.
  asio::thread_pool queue{0};
  std::vector<std::jthread> workers;
};

WorkerPool::WorkerPool(int threads) : most_threads_(threads) {}

WorkerPool::~WorkerPool() {
  disown_inherited_threads();
}

// In the child of a fork they do not exist, so they can be neither used nor joined.
void WorkerPool::disown_inherited_threads() {
  if (threads_ && threads_->generation != ForkGuard::generation()) std::ignore = threads_.release();
}

WorkerPool::Threads& WorkerPool::threads() {
  const ForkGuard unlocked_in_child;
  const std::lock_guard lock(mutex_);
  disown_inherited_threads();
  if (!threads_) {
    const int cores = usable_cores();
    threads_ =
        std::make_unique<Threads>(most_threads_ > 0 ? std::min(most_threads_, cores) : cores);
  }
  return *threads_;
}

void WorkerPool::share(const Box& area, const std::function<void(const Box&)>& draw) {
  const std::shared_ptr<Batch> batch =
      make_batch(area, [&](const Box& strip, std::size_t, std::size_t) { draw(strip); });
  offer(batch, 1);
  join(*batch);
}

std::shared_ptr<WorkerPool::Batch> WorkerPool::make_batch(const Box& area, DrawSteps draw) {
  const auto workers = static_cast<int>(threads().workers.size());
  return std::make_shared<Batch>(area, workers, std::move(draw));
}

void WorkerPool::offer(const std::shared_ptr<Batch>& batch, std::size_t steps) {
  batch->steps = steps;
  if (batch->vacancies == 0) return;
  try {
    Threads& pool = threads();
    const auto workers = static_cast<int>(pool.workers.size());
    while (batch->vacancies > 0 && pool.queued < kQueuedEach * workers) {
      asio::post(pool.queue, [batch, &pool] {
        --pool.queued;
        std::size_t seen = 0;
        // It leaves a batch that has no more for it as soon as another needs it.
        do {
          seen = batch->steps;
          batch->help();
          linger_until([&] { return batch->steps != seen || pool.queued > 0; });
        } while (batch->steps != seen);
        ++batch->vacancies;
      });
      --batch->vacancies;
      ++pool.queued;
    }
  } catch (const std::exception&) {
    // Other workers may be at work already, so the caller must still get to join.
  }
}

void WorkerPool::join(Batch& batch) {
  batch.join();
}

}  // namespace trapeze::compositor::cpu
