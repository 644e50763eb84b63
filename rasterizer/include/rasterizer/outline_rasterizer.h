#pragma once

#include <rasterizer/rectangle.h>
#include <rasterizer/spans.h>
#include <values/outline.h>
#include <values/scratch.h>

#include <array>
#include <cstdint>
#include <optional>

namespace trapeze::rasterizer {

/// What is known of the edges of an outline. Each field is an array for a block of edges, so
/// vectors can write it, and all of an edge's fields lie at fixed distances from its *slot*.
struct EdgeTable {
  enum Field {
    top,      ///< Its first sample row, counted from the top of the bounds.
    descent,  ///< The sample rows that it crosses: negative if it rises.
    // Its `Estimate`. `too_high` is negative for an edge that has none.
    start,
    gain,
    step,
    too_high,
    phase,
    kFields
  };
  static constexpr std::size_t kBlock = 16;

  static std::size_t slot_of(std::size_t edge) {
    return edge / kBlock * kBlock * kFields + edge % kBlock;
  }
  static std::size_t edge_of(std::size_t slot) {
    return slot / (kBlock * kFields) * kBlock + slot % kBlock;
  }
  /// By slot.
  std::int32_t* operator[](Field field) const { return fields + field * kBlock; }

  const FixedPoint* from;
  const FixedPoint* to;
  std::int32_t* fields;
  std::size_t count;
};

/// Edges that all fall or all rise, and between them cross each of some sample rows once.
struct Chain {
  std::int32_t top;
  std::int32_t bottom;
  std::uint32_t start;  ///< Of its crossings, which follow one another.
};

/// Chains are listed in this order, by what they add to the winding.
enum ChainKind { kFalling, kRising, kHeavyFalling, kHeavyRising, kChainKinds };
inline constexpr std::array<int, kChainKinds> kWindings{1, -1, Outline::kHeavy, -Outline::kHeavy};

/// Counts the samples of depth 8 inside an outline, one band of rows at a time.
///
/// Signed areas, the usual way, are wrong wherever edges cross within a pixel, and a sweep line
/// pays dearly for each crossing. But on one sample row a fill is only a sorted list of crossings.
/// So the 15 sample rows of a pixel take a lane each, and are sorted and wound all at once with no
/// branch. `outline/crossings.cpp` finds the crossings, and `outline/band.cpp` winds them.
class OutlineRasterizer {
 public:
  /// Sample columns are counted in 16 bits.
  static constexpr int kWidest = 3840;
  static constexpr int kMostBandRows = 64;
  static constexpr int kFewestSteadyRows = 12;

  /// What the kernels know of the shape, and the memory that they keep from one to the next.
  struct State {
    Box bounds;  ///< No pixel outside has coverage. Rows and columns count from its corner...
    int origin;  ///< ...except that columns may start a little further left, on a cell.
    FixedPoint offset;
    FillRule rule;

    EdgeTable edges;
    bool may_be_steady;  ///< Unless no upright edge is as tall as `kFewestSteadyRows`.
    Scratch<FixedPoint> corners;
    Scratch<std::int32_t> edge_fields;
    Scratch<std::uint32_t> slots;  ///< Of the edges that cross any row.
    Scratch<std::uint16_t> crossings;
    Scratch<Chain> chains;
    std::array<int, kChainKinds> chain_ends;  ///< Of each kind.
    int chain_count() const { return chain_ends.back(); }
    bool has_heavy_chains() const { return chain_ends[kRising] < chain_count(); }

    Scratch<std::uint32_t> records;
    Scratch<std::uint16_t> sorted;
    Scratch<std::byte> stretches;
    Scratch<std::uint16_t> windings;  ///< These three are all zeros between bands.
    Scratch<std::uint8_t> deltas;
    Scratch<std::uint8_t> marks;
  };

  /// Starts on a shape that it borrows, moved by `offset`. `clip` lies inside a surface, and ends
  /// at most `kWidest` from the start of its first cell.
  void start(const Outline& outline, FixedPoint offset, const Box& clip);

  /// Lists the next band down. False after the last.
  bool next_band(Spans& spans);

  /// The part of its memory that grows with the largest shape so far.
  std::size_t held_bytes() const {
    return state_.crossings.held_bytes() + state_.records.held_bytes();
  }

 private:
  void start_slab();
  void find_steady_rows();
  void list_steady_rows(Spans& spans);

  Outline outline_;
  /// The rows below `state_.bounds`. A shape with very many crossings is taken in slabs.
  Box rest_;
  int slab_rows_ = 0;
  State state_{};
  std::optional<Rectangle> rectangle_;
  int band_rows_ = 0;
  int next_row_ = 0;
  /// Rows that are all alike, as between the corners of a frame. They may be none.
  int steady_top_ = 0;
  int steady_bottom_ = 0;
};

}  // namespace trapeze::rasterizer
