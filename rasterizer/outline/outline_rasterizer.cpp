#include <rasterizer/outline_rasterizer.h>

#include "outline/band.h"

#include <rasterizer/band.h>

#include <algorithm>
#include <tuple>

namespace trapeze::rasterizer {

void OutlineRasterizer::start(const Outline& outline, FixedPoint offset, const Box& clip) {
  rectangle_ = Rectangle::of(outline, offset, clip);
  if (rectangle_) return;

  const Box bounds = outline.pixels(offset, clip);
  state_.bounds = bounds;
  // Long runs are quicker on whole cells, and a small shape takes fewer cells from its own side.
  state_.origin = bounds.width() > 6 * kCell ? cell_floor(bounds.left) : bounds.left;
  state_.offset = offset;
  state_.rule = outline.rule;
  next_row_ = 0;
  if (bounds.empty()) return;
  find_steady_rows(find_chains(outline));

  // A band holds a record for each chain on each row, at worst.
  constexpr int kMostRecords = 1 << 16;
  constexpr int kFewestRows = 4;
  band_rows_ = state_.chain_count * kMostBandRows <= kMostRecords
                   ? kMostBandRows
                   : std::max(kMostRecords / state_.chain_count, kFewestRows);
}

// Whether an edge crosses a sample row and whether it turns are as good as random, so the loop
// writes every candidate and then decides with no branch whether to keep it.
std::span<const OutlineEdge> OutlineRasterizer::find_chains(const Outline& outline) {
  OutlineEdge* const edges = state_.edges.reserve(outline.corners.size() + 1);
  Chain* const chains = state_.chains.reserve(outline.corners.size() + 1);
  const std::int64_t shift = state_.offset.y.raw - std::int64_t{state_.bounds.top} * Fixed::kOne;
  const int rows = state_.bounds.height() * kFineGrid.y.count;
  const auto row_of = [&](FixedPoint corner) {
    const auto row = static_cast<int>(kFineGrid.y.index_of(corner.y.raw + shift));
    return std::min(std::max(row, 0), rows);
  };

  std::uint32_t edge_count = 0;
  std::uint32_t chain_count = 0;
  const FixedPoint* corner = outline.corners.data();
  for (const std::uint32_t end : outline.ends) {
    const FixedPoint* const last = &outline.corners[end - 1];
    FixedPoint from = *last;
    int from_row = row_of(from);
    for (int heading = 0; corner <= last; from = *corner++) {
      const int to_row = row_of(*corner);
      const int step = static_cast<int>(to_row > from_row) - static_cast<int>(to_row < from_row);
      edges[edge_count] = {from, *corner, from_row, to_row};
      chains[chain_count].edge = edge_count;
      const int crosses = step & 1;
      chain_count += crosses & static_cast<int>(step != heading);
      edge_count += crosses;
      heading = step | (heading & (crosses - 1));
      from_row = to_row;
    }
  }

  chains[chain_count].edge = edge_count;
  for (std::uint32_t i = 0; i < chain_count; ++i) {
    const std::uint32_t first = chains[i].edge;
    const std::uint32_t last = chains[i + 1].edge - 1;
    const int from_row = edges[first].from_row;
    const int to_row = edges[last].to_row;
    const std::int32_t rises = to_row < from_row ? -1 : 0;
    chains[i] = {first + ((last - first) & rises), rises | 1, std::min(from_row, to_row),
                 std::max(from_row, to_row)};
  }
  state_.chain_count = static_cast<int>(chain_count);
  return {edges, edge_count};
}

// Starts from the tallest upright edge, and keeps clear of every edge that does not run straight
// down past all those rows.
void OutlineRasterizer::find_steady_rows(std::span<const OutlineEdge> edges) {
  constexpr int kFewestRows = 8;
  constexpr std::size_t kMostEdges = 256;
  constexpr int kRows = kFineGrid.y.count;
  steady_top_ = steady_bottom_ = state_.bounds.height();
  if (state_.bounds.height() < kFewestRows || edges.size() > kMostEdges) return;

  int top = 0;
  int bottom = 0;
  for (const auto& [from, to, from_row, to_row] : edges) {
    if (from.x == to.x && std::abs(to_row - from_row) > bottom - top) [[unlikely]]
      std::tie(top, bottom) = std::minmax(from_row, to_row);
  }
  for (const auto& [from, to, from_row, to_row] : edges) {
    if (bottom - top < (kFewestRows + 1) * kRows) return;
    const auto [first, end] = std::minmax(from_row, to_row);
    if (end <= top || first >= bottom) continue;
    if (from.x == to.x) {
      top = std::max(top, first);
      bottom = std::min(bottom, end);
    } else if (first - top > bottom - end) {
      bottom = first;
    } else {
      top = end;
    }
  }
  if (bottom - top < (kFewestRows + 1) * kRows) return;
  steady_top_ = (top + kRows - 1) / kRows;
  steady_bottom_ = bottom / kRows;
}

// The last of the rows is the one to list, since that moves the chains past the edges that end.
void OutlineRasterizer::list_steady_rows(Spans& spans) {
  const int rows = std::min(steady_bottom_ - next_row_, kMostBandRows);
  list_band(state_, next_row_ + rows - 1, 1, spans);
  const int quads = spans.quad_count;
  const int runs = spans.run_count;
  Place* const places = spans.places.data();
  std::uint32_t* const coverages = spans.coverages.data();
  for (int i = 0; i < quads; ++i) places[i] -= place_of(0, rows - 1);
  for (int i = 0; i < runs; ++i) spans.runs[i].start -= place_of(0, rows - 1);

  for (int done = 1; done < rows; done *= 2) {
    const int more = std::min(done, rows - done);
    std::transform(places, places + more * quads, places + done * quads,
                   [&](Place place) { return place + place_of(0, done); });
    std::copy_n(coverages, more * quads, coverages + done * quads);
    std::transform(&spans.runs[0], &spans.runs[more * runs], &spans.runs[done * runs],
                   [&](Run run) {
                     return Run{run.start + place_of(0, done), run.length, run.coverage};
                   });
  }
  spans.quad_count *= rows;
  spans.run_count *= rows;
  next_row_ += rows;
}

bool OutlineRasterizer::next_band(Spans& spans) {
  if (rectangle_) return rectangle_->take_band(spans);
  if (next_row_ >= state_.bounds.height()) return false;
  const int cells = (state_.bounds.width() / kCell + 3) * kMostBandRows;
  spans.start(cells * (kCell / kQuad), cells);
  if (next_row_ >= steady_top_ && next_row_ < steady_bottom_) {
    list_steady_rows(spans);
  } else {
    const int end = next_row_ < steady_top_ ? steady_top_ : state_.bounds.height();
    const int rows = std::min(band_rows_, end - next_row_);
    list_band(state_, next_row_, rows, spans);
    next_row_ += rows;
  }
  return true;
}

}  // namespace trapeze::rasterizer
