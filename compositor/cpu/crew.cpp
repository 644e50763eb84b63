#include "cpu/crew.h"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace trapeze::compositor::cpu {

struct Crew::Pool {
  tbb::task_arena arena;
};

Crew::Crew(int threads) : threads_(threads) {}
Crew::~Crew() = default;

bool Crew::share(const Box& area, const std::function<void(const Box&)>& draw) {
  if (busy_.test_and_set()) return false;
  const auto release = [](std::atomic_flag* busy) { busy->clear(); };
  const std::unique_ptr<std::atomic_flag, decltype(release)> turn(&busy_, release);
  if (!pool_) {
    const int cores = tbb::info::default_concurrency();
    pool_ = std::make_unique<Pool>(
        Pool{tbb::task_arena(threads_ > 0 ? std::min(threads_, cores) : cores)});
  }

  // Several strips for each thread even out shapes that are heavier at one end.
  constexpr int kStripsEach = 8;
  constexpr int kFewestPixels = 1 << 15;
  const int strips = std::min({std::max(area.width() * area.height() / kFewestPixels, 2),
                               area.height(), kStripsEach * pool_->arena.max_concurrency()});
  const auto row = [&](int strip) { return area.top + area.height() * strip / strips; };
  pool_->arena.execute([&] {
    tbb::parallel_for(
        0, strips,
        [&](int strip) {
          draw({area.left, row(strip), area.right, row(strip + 1)});
        },
        tbb::simple_partitioner());
  });
  return true;
}

}  // namespace trapeze::compositor::cpu
