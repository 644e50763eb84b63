#include "measure.h"

#include <trapeze/error.h>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>
#include <numeric>

namespace trapeze::bench {
namespace {

constexpr int kBlock = 8;

/// How far from white each colour channel of each block of pixels is.
std::vector<double> ink_of(const Image& image, int block) {
  const int columns = image.size().width / block;
  std::vector<double> ink(static_cast<std::size_t>(3) * columns * (image.size().height / block));
  for (int y = 0; y < image.size().height; ++y) {
    const std::byte* pixel = image.view().row(y);
    for (int x = 0; x < image.size().width; ++x, pixel += 4) {
      double* sums = &ink[3 * (y / block * columns + x / block)];
      for (int c = 0; c < 3; ++c) sums[c] += 255 - std::to_integer<int>(pixel[c]);
    }
  }
  return ink;
}

/// The blocks forgive antialiasing. Imlib2 rounds shapes out to whole pixels, so it gets more room,
/// but nobody may put down much less ink. Blend2D is a little off where edges cross within a pixel,
/// since it sums signed areas.
void check_ink(const Row& row, const std::string& renderer, const std::vector<double>& ink,
               const std::vector<double>& expected) {
  const double total = std::accumulate(expected.begin(), expected.end(), 0.0);
  const double amount = std::accumulate(ink.begin(), ink.end(), 0.0) / total;
  const double misplaced =
      std::inner_product(ink.begin(), ink.end(), expected.begin(), 0.0, std::plus{},
                         [](double a, double b) { return std::abs(a - b); }) /
      total;
  const double allowed = renderer == "imlib2" ? 0.75 : renderer == "blend2d" ? 0.15 : 0.1;
  const double least = renderer == "blend2d" ? 0.9 : 0.96;
  if (!(amount >= least && misplaced <= allowed)) {
    throw Error(
        fmt::format("{} drew another picture for {}/{}/{}: {:.0f}% of the ink, {:.1f}% misplaced",
                    renderer, row.group, row.workload, row.size, 100 * amount, 100 * misplaced));
  }
}

}  // namespace

Image blank(Size size) {
  Image image(size);
  std::fill_n(image.mutable_view().data, image.bytes().size(), std::byte{255});
  return image;
}

double resident_megabytes() {
  double size = 0;
  double resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return resident * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

double seconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::vector<double> best_seconds(std::span<const std::function<void()>> work, Effort effort) {
  if (work.empty()) return {};
  std::vector<double> best(work.size(), HUGE_VAL);
  std::vector<double> spent(work.size());
  for (int round = 0; round < effort.rounds && std::ranges::min(spent) < effort.seconds; ++round) {
    for (std::size_t i = 0; i < work.size(); ++i) {
      if (spent[i] >= effort.seconds) continue;
      const double seconds = seconds_of(work[i]);
      best[i] = std::min(best[i], seconds);
      spent[i] += seconds;
    }
  }
  return best;
}

void check_picture(const Workload& workload, const std::string& renderer, const Image& picture,
                   const Image& expected) {
  check_ink({workload.group, workload.name, workload.size}, renderer, ink_of(picture, kBlock),
            ink_of(expected, kBlock));
}

Row measure(Row row, std::size_t count, std::span<const Entrant> entrants, Effort effort) {
  std::vector<std::string> names;
  std::vector<std::function<void()>> draws;
  std::vector<double> expected;
  for (const Entrant& entrant : entrants) {
    Run* const run = entrant.run.get();
    if (run == nullptr) continue;
    run->draw();
    const std::vector<double> ink = ink_of(run->picture(), kBlock);
    if (expected.empty()) expected = ink;
    check_ink(row, entrant.name, ink, expected);
    names.push_back(entrant.name);
    draws.emplace_back([run] { run->draw(); });
  }

  const std::vector<double> seconds = best_seconds(draws, effort);
  for (std::size_t i = 0; i < names.size(); ++i) {
    row.us_per_op[names[i]] = seconds[i] * 1e6 / static_cast<double>(count);
  }
  return row;
}

Row measure(const Workload& workload, std::span<const Renderer> renderers, Effort effort) {
  std::vector<Entrant> entrants;
  for (const Renderer& renderer : renderers)
    entrants.push_back({renderer.name, renderer.prepare(workload)});
  return measure({workload.group, workload.name, workload.size}, workload.count, entrants, effort);
}

}  // namespace trapeze::bench
