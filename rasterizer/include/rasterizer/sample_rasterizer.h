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
  Place start;
  std::uint16_t length;
  bool is_whole;
  SampleSet samples;  ///< Never empty.
};

/// Finds which samples of depth 8 lie inside a shape, where the other rasterizers only count them.
class SampleRasterizer {
 public:
  /// Takes a few rows' runs at a time, from the top left on. As with `Spans`, long flat lists spare
  /// their reader a hard-to-predict branch for every row.
  using Sink = std::function<void(std::span<const SampleRun>)>;

  /// What the kernel keeps from one row to the next. The first two are all zeros in between.
  struct Room {
    Scratch<std::uint16_t> toggles;
    Scratch<std::uint64_t> marks;
    Scratch<SampleRun> runs;
    std::size_t run_count = 0;  ///< Those that the sink has yet to get.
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

  void finish(const Sink& sink);
  void chain_sides(std::span<const Piece> pieces);

  OutlineRasterizer::State state_{};
  Room room_;
  std::vector<Piece> waiting_;
  std::vector<Piece> active_;
};

}  // namespace trapeze::rasterizer
