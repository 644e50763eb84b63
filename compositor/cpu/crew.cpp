#include "cpu/crew.h"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <utility>

namespace trapeze::compositor::cpu {
namespace {

// The arena has a place for the caller of `share` and one for that of `start`.
constexpr int kCallers = 2;

void for_each_strip(const Box& area, int threads, const Crew::DrawStrip& draw) {
  // Several strips for each thread even out drawings that are heavier at one end.
  constexpr int kStripsEach = 12;
  constexpr int kFewestPixels = 1 << 15;
  const int strips = std::min({std::max(area.width() * area.height() / kFewestPixels, 2),
                               area.height(), kStripsEach * threads});
  const auto row = [&](int strip) { return area.top + area.height() * strip / strips; };
  tbb::parallel_for(
      0, strips,
      [&](int strip) {
        draw({area.left, row(strip), area.right, row(strip + 1)});
      },
      tbb::simple_partitioner());
}

}  // namespace

struct Crew::Pool {
  explicit Pool(int count) : threads(count), arena(count - 1 + kCallers, kCallers) {}
  ~Pool() noexcept {}

  int threads;
  tbb::task_arena arena;
  tbb::task_group started;
};

Crew::Crew(int threads) : threads_(threads) {}
Crew::~Crew() = default;

Crew::Pool& Crew::pool() {
  std::call_once(started_, [&] {
    const int cores = tbb::info::default_concurrency();
    pool_ = std::make_unique<Pool>(threads_ > 0 ? std::min(threads_, cores) : cores);
  });
  return *pool_;
}

bool Crew::share(const Box& area, const DrawStrip& draw) {
  if (sharing_.test_and_set()) return false;
  const auto release = [](std::atomic_flag* sharing) { sharing->clear(); };
  const std::unique_ptr<std::atomic_flag, decltype(release)> turn(&sharing_, release);
  // The caller's workspace is in use, so while it waits it must not take up other work.
  pool().arena.execute(
      [&] { tbb::this_task_arena::isolate([&] { for_each_strip(area, pool_->threads, draw); }); });
  return true;
}

void Crew::start(const Box& area, DrawStrip draw) {
  pool().arena.execute([&] {
    pool_->started.run([area, threads = pool_->threads, draw = std::move(draw)] {
      for_each_strip(area, threads, draw);
    });
  });
}

void Crew::join() {
  pool().arena.execute([&] { pool_->started.wait(); });
}

}  // namespace trapeze::compositor::cpu
