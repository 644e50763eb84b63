#pragma once

#include "polygon.h"

#include <tessellation/cutter.h>
#include <trapeze/path.h>
#include <trapeze/trapezoid.h>
#include <values/grid.h>

#include <cstdint>
#include <vector>

namespace trapeze::tessellation {

/// Finds the samples inside a polygon, one row of them at a time.
///
/// A sweep pays for every crossing, and a dense line chart has far more of those than edges. This
/// pays only for the length of the edges: each adds its winding at the first sample to its right,
/// and a running sum along the row finds the stretches that are inside. Besides the polygon it
/// holds only the edges of the contours that the row passes through.
class Scan {
 public:
  /// What a scan would have to do. A step takes one edge over one row of samples.
  struct Survey {
    Box box;  ///< Around the pixels that the polygon touches, in view or not.
    std::int64_t steps = 0;
    std::int64_t steps_above = 0;  ///< Those above the height that was asked about.
  };
  static Survey survey(const Polygon& polygon, const Grid& grid, const Box& view, Fixed y = {});

  /// Adds rectangles that hold just the samples of `box` that are inside.
  void tessellate(const Polygon& polygon, FillRule rule, const Grid& grid, const Box& box,
                  std::vector<Trapezoid>& trapezoids);

  /// Counts those samples, with the polygon moved by `offset`, which is less than a pixel.
  void count(const Polygon& polygon, FillRule rule, const Grid& grid, const Box& box,
             FixedPoint offset, const CountSink& sink);

 private:
  /// One that waits for the scan to reach it.
  struct Edge {
    Line line;  ///< Downwards.
    int winding;
  };

  /// One that crosses the present row of samples.
  struct ActiveEdge {
    FixedPoint from;
    Fixed bottom;
    int winding;
    std::int64_t dx;
    double slope;

    std::int64_t ceil_x(std::int32_t y) const;
  };

  /// The samples of one word of marks, over several rows.
  struct Cell {
    int least = 0;  ///< No winding in it lies beyond these two.
    int most = 0;
    std::uint32_t next_in_doubt = 0;  ///< The first cell from here on that may not be all inside.
    int buried = 0;                   ///< The windings of the edges hidden just before it.
  };

  template <typename Rows>
  void run(const Polygon& polygon, FillRule rule, FixedPoint offset, Rows& rows);
  void sort_contours(const Polygon& polygon, FixedPoint offset);
  void add_edges(std::span<const FixedPoint> contour, int weight, FixedPoint offset, int row);
  void mark_crossings(std::int32_t y);
  void hide_buried_edges(int first_row, std::int32_t y);

  Grid grid_{};
  Box box_;

  std::vector<std::vector<std::uint32_t>> contours_;  ///< By the row of pixels of their tops.
  std::vector<std::vector<Edge>> later_;              ///< By their first row of pixels.
  std::vector<std::vector<Edge>> soon_;  ///< By their first row of samples in the present pixels.
  std::vector<ActiveEdge> active_;
  std::vector<ActiveEdge> hidden_;
  std::vector<Cell> cells_;
  std::vector<int> windings_;         ///< By sample, along one row.
  std::vector<std::uint64_t> marks_;  ///< A bit for each winding that an edge has touched.
};

}  // namespace trapeze::tessellation
