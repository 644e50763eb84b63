#pragma once

#include <values/grid.h>

#include <cstddef>
#include <cstdint>

namespace trapeze::rasterizer {

/// Pixels in a cell, whatever the vector width. A surface's cells start at multiples of this.
inline constexpr int kCell = 16;

/// The start of the cell that holds `x`.
constexpr int cell_floor(int x) {
  return x & -kCell;
}
/// The first start of a cell at or after `x`.
constexpr int cell_ceil(int x) {
  return cell_floor(x + kCell - 1);
}

/// Coverage for some rows, as the difference of each pixel from the one to its left. It is zero
/// except where an edge passed, and one bit for each cell marks those places.
struct Band {
  Box box;  ///< Coverage is zero outside. The deltas reach one pixel further right.
  Depth depth;
  std::uint32_t* deltas;  ///< Modulo 2^32. Each row starts at `origin()`.
  std::ptrdiff_t delta_stride;
  std::uint64_t* marks;
  std::ptrdiff_t mark_stride;

  /// In a narrow band it is quicker to sum every delta than to find the marked ones. So it keeps no
  /// marks, and holds the sums themselves: saturated coverage.
  bool is_narrow() const { return box.width() <= 5 * kCell; }

  /// Where its cells start. That is on the surface's own cells, unless it is narrow and saves one.
  int origin() const {
    const bool saves_a_cell = cell_ceil(box.width()) < cell_ceil(box.right) - cell_floor(box.left);
    return is_narrow() && saves_a_cell ? box.left : cell_floor(box.left);
  }

  std::uint32_t* delta_row(int y) const { return deltas + (y - box.top) * delta_stride; }
  std::uint64_t* mark_row(int y) const { return marks + (y - box.top) * mark_stride; }
};

}  // namespace trapeze::rasterizer
