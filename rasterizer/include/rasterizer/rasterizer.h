#pragma once

#include <rasterizer/band.h>
#include <rasterizer/edge_list.h>
#include <values/scratch.h>

#include <cstdint>
#include <span>
#include <vector>

namespace trapeze::rasterizer {

/// Counts the samples inside trapezoids, one band of rows at a time.
///
/// The obvious way fills a mask as large as the shape, and so costs its area. Here each edge leaves
/// a few deltas on each row that it crosses, and `accumulate_row` sums only the cells that hold
/// any, so the cost is the length of the outline. The memory is kept from one shape to the next.
class Rasterizer {
 public:
  /// Starts on a shape, moved by `offset`. `clip` lies inside a surface.
  void start(std::span<const Trapezoid> trapezoids, FixedPoint offset, Depth depth,
             const Box& clip);

  /// Starts on the rows of `strip` of the shape that another has started on, and leaves that alone.
  void start(const Rasterizer& whole, const Box& strip);

  /// No pixel outside this box has coverage.
  const Box& bounds() const { return edges_.bounds(); }

  /// The next band down, or null after the last. Accumulate each of its rows once before the next
  /// call of either function: that is what clears it.
  const Band* next_band();

  /// The part of its memory that grows with the largest shape so far.
  std::size_t held_bytes() const { return edges_.held_bytes() + sorted_.capacity() * sizeof(Edge); }

 private:
  void lay_out_bands(Depth depth);
  void sort_edges_into_bands(int band_count);
  int band_of(std::int32_t y) const { return (y / Fixed::kOne - bounds().top) >> band_shift_; }

  EdgeList edges_;
  Band band_{};
  int band_shift_ = 0;  ///< A band has `1 << band_shift_` rows.
  int next_band_ = 0;

  Scratch<std::uint32_t> deltas_;
  Scratch<std::uint64_t> marks_;

  std::vector<Edge> sorted_;              ///< By first band.
  std::vector<std::uint32_t> band_ends_;  ///< Where each band's edges end in `sorted_`.
  std::size_t first_active_ = 0;          ///< Edges before this one in `sorted_` are finished.
};

}  // namespace trapeze::rasterizer
