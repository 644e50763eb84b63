#include "measure.h"

#include <fmt/core.h>

#include <cmath>

namespace trapeze::bench {

void report(std::span<const Result> results) {
  fmt::print("{:<10} {:>5} {:>11} {:>11} {:>7}\n", "workload", "size", "trapeze µs", "pixman µs",
             "ratio");
  double log_sum = 0;
  for (const auto& [workload, ours, theirs] : results) {
    fmt::print("{:<10} {:>5} {:>11.2f} {:>11.2f} {:>7.2f}\n", workload->name, workload->size, ours,
               theirs, theirs / ours);
    log_sum += std::log(theirs / ours);
  }
  fmt::print("{:<40} {:>7.2f}\n", "geometric mean",
             std::exp(log_sum / static_cast<double>(results.size())));
}

}  // namespace trapeze::bench
