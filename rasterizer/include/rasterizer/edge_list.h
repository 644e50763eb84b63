#pragma once

#include <rasterizer/line.h>
#include <trapeze/trapezoid.h>
#include <values/grid.h>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace trapeze::rasterizer {

/// One side of a trapezoid, or of several that continue along the same line. Counting samples is
/// linear: a left side adds all the samples from it rightwards, and a right side takes them away.
struct Edge : ExactLine {
  /// Leaves room for a few pixels more in 32 bits.
  static constexpr std::int32_t kFar = 0x7FFF8000;

  std::int32_t top;     ///< The first sample row.
  std::int32_t bottom;  ///< The sample row after the last.
  std::int32_t min_x;   ///< On its sample rows the line stays within these, unless one is `±kFar`.
  std::int32_t max_x;
  std::int32_t sign;  ///< 1 for a left side, -1 for a right one.
};

/// Turns trapezoids into edges that can be counted one by one, in any order.
class EdgeList {
 public:
  /// Keeps the sample rows of `clip` on which a trapezoid's left side has not passed its right.
  void assign(std::span<const Trapezoid> trapezoids, FixedPoint offset, const Grid& grid,
              const Box& clip);

  /// Keeps the part of another list that lies on the rows of `strip`.
  void assign(const EdgeList& whole, const Grid& grid, const Box& strip);

  std::span<const Edge> edges() const { return {edges_.data(), count_}; }
  /// No pixel of the clip outside this box has coverage.
  const Box& bounds() const { return bounds_; }

  std::size_t held_bytes() const { return edges_.capacity() * sizeof(Edge); }

 private:
  void grow(std::size_t count, std::size_t most);
  std::size_t add(const Edge& edge, std::size_t count, std::size_t& twins);
  std::uint32_t& recent(const Edge& edge);
  void cancel_twins();

  std::vector<Edge> edges_;  ///< Only grows; the first `count_` are in use.
  std::size_t count_ = 0;
  /// By a hash of their lines, edges that a later trapezoid may continue. Entries may be stale.
  std::array<std::uint32_t, 256> recent_{};
  Box bounds_;
};

}  // namespace trapeze::rasterizer
