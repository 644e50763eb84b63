#pragma once

#include "measure.h"

#include <span>

namespace trapeze::bench {

/// How Trapeze fares against one peer, over the rows that both have a time for.
struct Score {
  int rows = 0;
  int lost = 0;
  double logs = 0;

  void add(const Row& row, const char* ours, const char* theirs);
  /// How many times as fast Trapeze is, as a geometric mean. NaN for no rows.
  double mean() const;
};

/// Three digits or so, and nothing for NaN.
std::string format_figure(double value);

/// Prints a Markdown table: Trapeze's times, how many times as fast as each peer it is, and the
/// geometric means of those ratios.
void print_table(std::span<const Row> rows);

/// Prints each time as `{"group", "workload", "size", "renderer", "us_per_op", "vector_target"}`,
/// in one list.
void print_json(std::span<const Row> rows);

}  // namespace trapeze::bench
