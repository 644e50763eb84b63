#pragma once

#include "polygon.h"

#include <trapeze/path.h>
#include <trapeze/trapezoid.h>
#include <values/grid.h>

#include <cstdint>
#include <vector>

namespace trapeze::tessellation {

/// Cuts a polygon along each row of samples, into rectangles that hold just the samples inside it.
///
/// A sweep pays for every crossing, and a dense line chart has far more of those than edges. This
/// pays only for the length of the edges: each adds its winding at the first sample to its right,
/// and a running sum along the row finds the stretches that are inside.
class Scan {
 public:
  /// Whether a sweep that has met so many crossings by the row `y` had better give way to a scan.
  static bool is_quicker(const Polygon& polygon, const Grid& grid, const Box& view,
                         std::size_t crossings, Fixed y);

  void tessellate(const Polygon& polygon, FillRule rule, const Grid& grid, const Box& view,
                  std::vector<Trapezoid>& trapezoids);

 private:
  struct Edge {
    Line line;  ///< Downwards.
    double slope;
    int winding;
  };

  void sort_edges(const Polygon& polygon, const Grid& grid, const Box& view);

  std::vector<Edge> edges_;              ///< By the first row of pixels that they are on.
  std::vector<std::uint32_t> row_ends_;  ///< Where those of each row end.
  std::vector<Edge> active_;
  std::vector<int> windings_;         ///< By sample, along one row.
  std::vector<std::uint64_t> marks_;  ///< A bit for each winding that an edge has touched.
};

}  // namespace trapeze::tessellation
