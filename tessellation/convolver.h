#pragma once

#include "boundary.h"
#include "flatten.h"
#include "sweep_line.h"

#include <trapeze/pen.h>

#include <cstdint>
#include <span>
#include <vector>

namespace trapeze::tessellation {

/// Outlines the Minkowski sum of a polyline and a brush of any shape.
///
/// A point is painted if the brush holds it at the start, or if an edge that faces forwards passes
/// over it later. So take a table with a row for each step of the polyline and a column for each
/// edge of the brush, and mark the cells whose edge faces along their step. A marked cell is a
/// clockwise parallelogram, and the nonzero rule gives the union of them all. Neighbours share a
/// side that cancels, so only the borders of the marked regions are traced. Those are the
/// convolution of the two outlines: for a convex brush, one loop that runs out and back.
class Convolver {
 public:
  /// Takes up a brush, as `view` shows it. False if it has no area.
  bool start(const Brush& brush, const View& view);

  /// How far the brush extends from its origin along either axis, in pixels.
  double reach() const { return reach_; }
  /// A point well inside the brush, in pixels from its origin.
  Point core() const { return core_; }

  /// Adds the outline for a polyline in device pixels.
  void add(std::span<const Point> spine, const Extent& view, Polygon& polygon);

 private:
  enum class Mark : std::uint8_t { none, facing, traced };

  /// A place in the table. Row 0 is the brush at the start, and the last row is never marked.
  struct Cell {
    std::size_t row;
    std::size_t column;

    friend bool operator==(Cell, Cell) = default;
  };

  void add_loops(std::span<const Point> spine, const Loop& rim, const Extent& view,
                 Polygon& polygon);
  void trace_border(std::span<const Point> spine, const Loop& rim, Cell first);
  Mark& mark(Cell cell) { return marks_[cell.row * columns_ + cell.column]; }

  std::vector<Loop> rims_;  ///< Of the brush and its holes, in pixels from its origin.
  double reach_ = 0;
  Point core_;
  std::uint64_t cells_ = 0;  ///< In all tables since `start`.

  FlattenScratch flattening_;
  Polygon shape_;
  SweepLine sweep_line_;
  std::vector<Trapezoid> trapezoids_;
  std::vector<Mark> marks_;
  std::size_t columns_ = 0;
  Loop loop_;
};

}  // namespace trapeze::tessellation
