#pragma once

#include "measure.h"

namespace trapeze::bench::matrix {

/// Times the chosen cells. A row's group is its style, and its workload is its motif.
std::vector<Row> measure_cells(const Selection& selection, bool quick, Effort effort);

/// Prints a Markdown table of how many times as fast as each peer Trapeze is, and of the cells
/// that it loses: by style, by size, by motif and over all.
void print_summary(std::span<const Row> rows);

}  // namespace trapeze::bench::matrix
