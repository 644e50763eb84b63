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
  Batch(const Box& area, int strips, DrawStrip draw)
      : area_(area), strips_(strips), draw_(std::move(draw)) {}

  /// Takes strips until none is left. A worker that comes late takes none, so it never calls a
  /// `draw_` whose caller has gone.
  void work() {
    while (true) {
      const ForkGuard whole_strip;
      const int strip = taken_++;
      if (strip >= strips_) return;
      try {
        draw_({area_.left, row(strip), area_.right, row(strip + 1)});
      } catch (...) {
        if (!failed_.test_and_set()) failure_ = std::current_exception();
      }
      if (++drawn_ == strips_) drawn_.notify_one();
    }
  }

  bool is_drawn() const { return drawn_ == strips_; }

  void wait() const {
    linger_until([&] { return is_drawn(); });
    for (int drawn = drawn_; drawn < strips_; drawn = drawn_) drawn_.wait(drawn);
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  int row(int strip) const { return area_.top + area_.height() * strip / strips_; }

  Box area_;
  int strips_;
  DrawStrip draw_;
  std::atomic<int> taken_ = 0;
  std::atomic<int> drawn_ = 0;
  std::atomic_flag failed_;
  std::exception_ptr failure_;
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
  std::atomic<int> queued = 0;  ///< Those that no worker has finished with.
  /// Serial numbers of batches: the last to be started, and the last whose work is in the queue.
  std::atomic<unsigned> started = 0;
  std::atomic<unsigned> posted = 0;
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

std::shared_ptr<WorkerPool::Batch> WorkerPool::start(const Box& area, DrawStrip draw) {
  Threads& pool = threads();
  const auto workers = static_cast<int>(pool.workers.size());
  const int strips = strips_in(area, workers + 1);
  auto batch = std::make_shared<Batch>(area, strips, std::move(draw));
  const unsigned serial = ++pool.started;
  for (int i = std::min(workers, strips); i > 0 && pool.queued < kQueuedEach * workers; --i) {
    ++pool.queued;
    try {
      asio::post(pool.queue, [batch, serial, &pool] {
        batch->work();
        linger_until([&] { return static_cast<int>(pool.posted - serial) > 0; });
        --pool.queued;
      });
    } catch (const std::exception&) {
      // Other workers may be at work already, so the caller must still get to join.
      --pool.queued;
    }
  }
  pool.posted = serial;
  return batch;
}

bool WorkerPool::is_drawn(const Batch& batch) {
  return batch.is_drawn();
}

void WorkerPool::join(Batch& batch) {
  batch.work();
  batch.wait();
}

}  // namespace trapeze::compositor::cpu
