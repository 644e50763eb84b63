#pragma once

#include <rasterizer/outline_rasterizer.h>
#include <trapeze/trapezoid.h>
#include <values/sample_set.h>

#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace trapeze::rasterizer {

/// A pixel that an edge passes through.
struct EdgePixel {
  SampleSet samples;  ///< Those inside the shape: never none, and seldom all.
  Place place;
};

/// Pixels of one row that lie wholly inside a shape.
struct InnerRun {
  Place start;
  int length;
};

/// A few rows of a shape, each list from the top left on. As with `Spans`, long flat lists spare
/// their reader a hard-to-predict branch for every row.
struct SampleSpans {
  std::span<const EdgePixel> pixels;
  std::span<const InnerRun> runs;
};

/// Finds which samples of depth 8 lie inside a shape, where the other rasterizers only count them.
class SampleRasterizer {
 public:
  using Sink = std::function<void(const SampleSpans&)>;

  /// What the kernel keeps from one row to the next. The first two are all zeros in between.
  struct Room {
    Scratch<std::uint16_t> toggles;
    Scratch<std::uint8_t> marks;
    Scratch<std::uint32_t> marked;
    std::vector<std::uint32_t> crowd;
    /// Those that the sink has yet to get.
    Scratch<EdgePixel> pixels;
    Scratch<InnerRun> runs;
    std::size_t pixel_count = 0;
    std::size_t run_count = 0;

    SampleSpans take() {
      return {{pixels.data(), std::exchange(pixel_count, 0)},
              {runs.data(), std::exchange(run_count, 0)}};
    }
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
