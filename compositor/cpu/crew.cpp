#include "cpu/crew.h"

#include <sched.h>
#include <asio/post.hpp>
#include <asio/thread_pool.hpp>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <utility>
#include <vector>

namespace trapeze::compositor::cpu {
namespace {

// Beyond this many offers for each helper, they are busy and a new one would only pile up.
constexpr int kOffersEach = 4;

/// Those that this process may run on.
int usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U));
}

int strips_in(const Box& area, int threads) {
  // Several strips for each thread even out drawings that are heavier at one end.
  constexpr int kStripsEach = 12;
  constexpr int kFewestPixels = 1 << 15;
  return std::min({std::max(area.width() * area.height() / kFewestPixels, 2), area.height(),
                   kStripsEach * threads});
}

}  // namespace

class Crew::Shift {
 public:
  Shift(const Box& area, int strips, DrawStrip draw)
      : area_(area), strips_(strips), draw_(std::move(draw)) {}

  /// Takes strips until none is left. A helper that comes late takes none, so it never calls a
  /// `draw_` whose caller has gone.
  void work() {
    for (int strip = taken_++; strip < strips_; strip = taken_++) {
      try {
        draw_({area_.left, row(strip), area_.right, row(strip + 1)});
      } catch (...) {
        if (!failed_.test_and_set()) failure_ = std::current_exception();
      }
      if (++drawn_ == strips_) drawn_.notify_one();
    }
  }

  void wait() const {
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

struct Crew::Pool {
  explicit Pool(int threads) {
    try {
      while (std::ssize(helpers) < threads - 1) helpers.emplace_back([this] { queue.attach(); });
    } catch (const std::exception&) {
      // With fewer helpers, each caller draws more of its own strips.
    }
  }
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool() { queue.stop(); }

  std::atomic<int> offers = 0;  ///< Those that no helper has finished with.
  asio::thread_pool queue{0};
  std::vector<std::jthread> helpers;
};

Crew::Crew(int threads) : threads_(threads) {}
Crew::~Crew() = default;

Crew::Pool& Crew::pool() {
  std::call_once(started_, [&] {
    const int cores = usable_cores();
    pool_ = std::make_unique<Pool>(threads_ > 0 ? std::min(threads_, cores) : cores);
  });
  return *pool_;
}

std::shared_ptr<Crew::Shift> Crew::start(const Box& area, DrawStrip draw) {
  Pool& crew = pool();
  const auto helpers = static_cast<int>(crew.helpers.size());
  const int strips = strips_in(area, helpers + 1);
  auto shift = std::make_shared<Shift>(area, strips, std::move(draw));
  for (int i = std::min(helpers, strips); i > 0 && crew.offers < kOffersEach * helpers; --i) {
    ++crew.offers;
    try {
      asio::post(crew.queue, [shift, &crew] {
        shift->work();
        --crew.offers;
      });
    } catch (const std::exception&) {
      // Earlier offers may be at work already, so the caller must still get to join.
      --crew.offers;
    }
  }
  return shift;
}

void Crew::join(Shift& shift) {
  shift.work();
  shift.wait();
}

}  // namespace trapeze::compositor::cpu
