#pragma once

#include <rasterizer/outline_rasterizer.h>
#include <trapeze/trapezoid.h>
#include <values/sample_set.h>

#include <functional>
#include <span>
#include <vector>

namespace trapeze::rasterizer {

/// Pixels of one row that have the same samples inside a shape.
struct SampleRun {
  int left;
  int right;
  SampleSet samples;  ///< Never empty.
};

/// Finds which samples of depth 8 lie inside a shape, where the other rasterizers only count them.
class SampleRasterizer {
 public:
  /// Takes the runs of a row, from left to right. Rows come from the top down, and those with no
  /// runs may be left out.
  using Sink = std::function<void(int y, std::span<const SampleRun>)>;

  /// What the kernel keeps from one row to the next. The first two are all zeros in between.
  struct Room {
    Scratch<std::uint32_t> toggles;
    Scratch<std::uint64_t> marks;
    Scratch<SampleRun> runs;
    std::vector<std::uint32_t> crowd;
  };

  /// Each takes a shape that is moved by `offset`. `clip` lies inside a surface, and is at most
  /// `OutlineRasterizer::kWidest` wide.
  void rasterize(const Outline& outline, FixedPoint offset, const Box& clip, const Sink& sink);
  /// The samples that are inside any of the trapezoids.
  void rasterize(std::span<const Trapezoid> trapezoids, FixedPoint offset, const Box& clip,
                 const Sink& sink);

  std::size_t held_bytes() const {
    return state_.crossings.held_bytes() + state_.records.held_bytes() +
           waiting_.capacity() * sizeof(Piece);
  }

 private:
  /// A trapezoid, and its sample rows on the surface.
  struct Piece {
    const Trapezoid* trapezoid;
    int top;
    int bottom;
  };

  void chain_sides(std::span<const Piece> pieces);

  OutlineRasterizer::State state_{};
  Room room_;
  std::vector<Piece> waiting_;
  std::vector<Piece> active_;
};

}  // namespace trapeze::rasterizer
