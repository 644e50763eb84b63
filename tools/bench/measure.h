#pragma once

#include "workload.h"

#include <span>

namespace trapeze::bench {

/// The best times of one workload, in microseconds for each operation.
struct Result {
  const Workload* workload;
  double trapeze;
  double pixman;
};

/// Times the renderers in turn, `repeats` times. Throws if their pictures differ.
Result measure(const Workload& workload, int repeats);

/// Prints a table of times and ratios.
void report(std::span<const Result> results);

}  // namespace trapeze::bench
