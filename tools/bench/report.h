#pragma once

#include "measure.h"

#include <span>

namespace trapeze::bench {

/// Prints a Markdown table: Trapeze's times, how many times as fast as each peer it is, and the
/// geometric means of those ratios.
void print_table(std::span<const Row> rows);

/// Prints each time as `{"group", "workload", "size", "renderer", "us_per_op"}`, in one list.
void print_json(std::span<const Row> rows);

}  // namespace trapeze::bench
