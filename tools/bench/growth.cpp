#include "measure.h"
#include "system.h"

#include <trapeze/trigonometry.h>

#include <fmt/core.h>
#include <malloc.h>

#include <array>
#include <future>
#include <random>

namespace trapeze::bench {
namespace {

constexpr Color kInk{20, 60, 160, 200};
// Less than this is lost in the count of pages.
constexpr double kLeastMegabytes = 0.1;

double noise(std::mt19937& engine) {
  return static_cast<double>(engine()) / 0x1p31 - 1;
}

Workload of_one(Path path, std::optional<Pen> pen) {
  return {.operations = {Figure{.path = std::move(path), .paint = kInk, .pen = std::move(pen)}},
          .count = 1};
}

/// An island whose coast has detail at every scale, down to its single edges.
Workload map_outline(int points) {
  Path path;
  for (int i = 0; i < points; ++i) {
    const double angle = 360.0 * i / points;
    double radius = 330;
    for (int waves = 3; waves < points / 2; waves *= 3)
      radius += 200 * direction(angle * waves + waves).y / waves;
    path.line_to(Point{512, 512} + direction(angle) * radius);
  }
  return of_one(path.close(), std::nullopt);
}

/// A signal whose every point is also moved at random, by up to `jitter`.
Workload chart(int points, double jitter) {
  std::mt19937 engine(1);
  Path path;
  for (int i = 0; i < points; ++i) {
    const double x = 1000.0 * i / points;
    path.line_to({12 + x, 512 + 200 * direction(x * 1.3).y + 60 * direction(x * 9).y +
                              jitter * noise(engine)});
  }
  return of_one(path, Pen{.width = 1.5, .join = Join::round});
}

Workload small_requests(int count) {
  std::mt19937 engine(1);
  Workload workload{.count = 1};
  for (int i = 0; i < count; ++i) {
    const Point at{512 + 500 * noise(engine), 512 + 500 * noise(engine)};
    workload.operations.emplace_back(Mesh{{at, at + Point{5, 1}, at + Point{2, 6}}, kInk});
  }
  return workload;
}

struct Cost {
  double milliseconds;
  double megabytes;  ///< What drawing adds to the resident memory. Every stage keeps its peak.
};

Cost cost_of(const std::shared_ptr<Run>& run) {
  // A new thread starts without the memory that the last one's drawing kept.
  return std::async(
             std::launch::async,
             [&] {
               malloc_trim(0);
               const double before = resident_megabytes();
               run->draw();  // This one waits for fresh pages.
               const double seconds =
                   best_seconds(std::array<std::function<void()>, 1>{[&] { run->draw(); }}, {7, 2})
                       .front();
               malloc_trim(0);
               return Cost{seconds * 1e3, std::max(resident_megabytes() - before, kLeastMegabytes)};
             })
      .get();
}

void print_series(const char* title, const std::function<Workload(int)>& make) {
  std::optional<Cost> last;
  for (const int count : {10'000, 100'000, 1'000'000}) {
    const Workload workload = make(count);
    const Cost cost = cost_of(run_trapeze(workload, memory_device()));
    const auto growth = [&](double Cost::*part) {
      return last ? fmt::format("{:.1f}", cost.*part / *last.*part) : "";
    };
    fmt::print("| {} | {} | {:.2f} | {} | {:.1f} | {} |\n", title, count, cost.milliseconds,
               growth(&Cost::milliseconds), cost.megabytes, growth(&Cost::megabytes));
    last = cost;
  }
}

}  // namespace

void print_growth() {
  // Left to itself, the allocator keeps tens of megabytes that one drawing frees for the next to
  // reuse.
  mallopt(M_TRIM_THRESHOLD, 1 << 17);
  mallopt(M_MMAP_THRESHOLD, 1 << 17);

  fmt::print(
      "| Drawing | Count | ms | Growth | MB | Growth |\n| --- | ---: | ---: | ---: | ---: | ---: "
      "|\n");
  print_series("Map outline", map_outline);
  print_series("Smooth line chart", [](int points) { return chart(points, 0); });
  print_series("Jittery line chart", [](int points) { return chart(points, 2000.0 / points); });
  print_series("Small requests", small_requests);

  fmt::print("\n| Noisy chart | Trapeze, ms | cairo, ms | Ratio |\n| --- | ---: | ---: | ---: |\n");
  for (const int points : {1'000, 10'000, 20'000}) {
    const Workload workload = chart(points, 200);
    const double ours = cost_of(run_trapeze(workload, memory_device())).milliseconds;
    const double theirs = cost_of(run_cairo(workload)).milliseconds;
    fmt::print("| {} points | {:.1f} | {:.1f} | {:.2f} |\n", points, ours, theirs, theirs / ours);
  }
}

}  // namespace trapeze::bench
