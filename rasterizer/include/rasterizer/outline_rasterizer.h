#pragma once

#include <rasterizer/rectangle.h>
#include <rasterizer/spans.h>
#include <values/outline.h>
#include <values/scratch.h>

#include <cstdint>
#include <optional>
#include <span>

namespace trapeze::rasterizer {

/// An edge of an outline that crosses at least one sample row.
struct OutlineEdge {
  FixedPoint from;
  FixedPoint to;
  /// The first sample row at or below each end, counted from the top of the bounds.
  std::int32_t from_row;
  std::int32_t to_row;
};

/// Edges that follow one another, and all fall or all rise. It crosses each sample row once.
struct Chain {
  std::uint32_t edge;  ///< Its topmost edge that is not finished.
  std::int32_t step;   ///< To the edge below: 1 if it falls, and -1 if it rises.
  std::int32_t top;    ///< Its first sample row.
  std::int32_t bottom;
};

/// Counts the samples of depth 8 inside an outline, one band of rows at a time.
///
/// Signed areas, the usual way, are wrong wherever edges cross within a pixel, and a sweep line
/// pays dearly for each crossing. But on one sample row a fill is only a sorted list of crossings.
/// So the 15 sample rows of a pixel take a lane each, and are sorted and wound all at once with no
/// branch. `outline/band.cpp` has the stages.
class OutlineRasterizer {
 public:
  /// Sample columns are counted in 16 bits.
  static constexpr int kWidest = 3840;
  static constexpr int kMostBandRows = 64;

  /// What the kernels know of the shape, and the memory that they keep from one to the next.
  struct State {
    Box bounds;  ///< No pixel outside has coverage. Rows and columns count from its corner...
    int origin;  ///< ...except that columns may start a little further left, on a cell.
    FixedPoint offset;
    FillRule rule;
    int chain_count;
    Scratch<OutlineEdge> edges;
    Scratch<Chain> chains;

    Scratch<std::uint16_t> crossings;
    Scratch<std::uint32_t> records;
    Scratch<std::uint16_t> sorted;
    Scratch<std::byte> stretches;
    Scratch<std::uint16_t> windings;  ///< These three are all zeros between bands.
    Scratch<std::uint8_t> deltas;
    Scratch<std::uint8_t> marks;
  };

  /// Starts on a shape, moved by `offset`. `clip` lies inside a surface, and ends at most
  /// `kWidest` from the start of its first cell.
  void start(const Outline& outline, FixedPoint offset, const Box& clip);

  /// Lists the next band down. False after the last.
  bool next_band(Spans& spans);

  /// The part of its memory that grows with the largest shape so far.
  std::size_t held_bytes() const {
    return state_.crossings.held_bytes() + state_.records.held_bytes();
  }

 private:
  std::span<const OutlineEdge> find_chains(const Outline& outline);
  void find_steady_rows(std::span<const OutlineEdge> edges);
  void list_steady_rows(Spans& spans);

  State state_{};
  std::optional<Rectangle> rectangle_;
  int band_rows_ = 0;
  int next_row_ = 0;
  /// Rows that are all alike, as between the corners of a frame. They may be none.
  int steady_top_ = 0;
  int steady_bottom_ = 0;
};

}  // namespace trapeze::rasterizer
