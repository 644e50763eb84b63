#include "measure.h"

#include "renderer.h"

#include <trapeze/error.h>

#include <algorithm>
#include <chrono>
#include <cmath>

namespace trapeze::bench {
namespace {

double microseconds_to_draw(Run& run) {
  const auto start = std::chrono::steady_clock::now();
  run.draw();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start)
      .count();
}

/// The mean difference of a channel, in levels.
double difference(const Image& a, const Image& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.bytes().size(); ++i) {
    sum += std::abs(std::to_integer<int>(a.bytes()[i]) - std::to_integer<int>(b.bytes()[i]));
  }
  return sum / static_cast<double>(a.bytes().size());
}

}  // namespace

Result measure(const Workload& workload, int repeats) {
  const auto ours = run_trapeze(workload);
  const auto theirs = run_pixman(workload);
  ours->draw();
  theirs->draw();
  if (difference(ours->picture(), theirs->picture()) > 0.25) {
    throw Error(workload.name + ": the renderers drew different pictures");
  }

  Result best{&workload, HUGE_VAL, HUGE_VAL};
  const auto count = static_cast<double>(workload.operations.size());
  for (int i = 0; i < repeats; ++i) {
    best.trapeze = std::min(best.trapeze, microseconds_to_draw(*ours) / count);
    best.pixman = std::min(best.pixman, microseconds_to_draw(*theirs) / count);
  }
  return best;
}

}  // namespace trapeze::bench
