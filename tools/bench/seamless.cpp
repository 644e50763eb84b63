#include "measure.h"
#include "system.h"

#include <fmt/core.h>
#include <malloc.h>

#include <array>
#include <future>

namespace trapeze::bench {
namespace {

/// What a surface and one drawing on it add to the resident memory.
double megabytes_for(const Workload& workload) {
  // A new thread starts without the memory that the last one's drawing kept.
  return std::async(std::launch::async,
                    [&] {
                      malloc_trim(0);
                      const double before = resident_megabytes();
                      const std::unique_ptr<Run> run = run_trapeze(workload, memory_device());
                      run->draw();
                      malloc_trim(0);
                      return resident_megabytes() - before;
                    })
      .get();
}

void print_seamless_row(const Recipe& recipe) {
  Workload ordinary = recipe.make();
  // Each drawing starts from white paper, so that none inherits the samples of the last.
  ordinary.operations.insert(
      ordinary.operations.begin(),
      Figure{Path().add_rect(rect_of(Box::of(ordinary.surface))), Color::rgb(0xFFFFFF)});
  Workload seamless = ordinary;
  seamless.is_seamless = true;
  const std::array megabytes{megabytes_for(ordinary), megabytes_for(seamless)};
  const std::array runs{run_trapeze(ordinary, memory_device()),
                        run_trapeze(seamless, memory_device()), run_cairo(ordinary)};
  const std::vector<double> seconds = best_seconds(
      std::array<std::function<void()>, 3>{[&] { runs[0]->draw(); }, [&] { runs[1]->draw(); },
                                           [&] { runs[2]->draw(); }},
      {20, 1});
  fmt::print("| {} | {} | {:.2f} | {:.2f} | {:.2f} | {:.1f} | {:.1f} | {:.1f} | {:.2f} |\n",
             ordinary.name, ordinary.size, seconds[0] * 1e3, seconds[1] * 1e3,
             seconds[1] / seconds[0], seconds[2] * 1e3, megabytes[0], megabytes[1],
             megabytes[1] / megabytes[0]);
}

}  // namespace

void print_seamless(std::span<const std::filesystem::path> scenes) {
  fmt::print(
      "| Scene | Size | Ordinary, ms | Seamless, ms | Ratio | cairo, ms | Ordinary, MB | Seamless, "
      "MB | Ratio |\n"
      "| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |\n");
  for (const std::filesystem::path& scene : scenes) {
    for (const Recipe& recipe : scene_workloads(scene, false)) print_seamless_row(recipe);
  }
}

}  // namespace trapeze::bench
