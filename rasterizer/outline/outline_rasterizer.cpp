#include <rasterizer/outline_rasterizer.h>

#include "outline/stages.h"

#include <rasterizer/band.h>

#include <algorithm>
#include <cstdlib>

namespace trapeze::rasterizer {

void OutlineRasterizer::start(const Outline& outline, FixedPoint offset, const Box& clip) {
  rectangle_ = Rectangle::of(outline, offset, clip);
  if (rectangle_) return;

  outline_ = outline;
  rest_ = outline.pixels(offset, clip);
  slab_rows_ = rest_.height();
  // Long runs are quicker on whole cells, and a small shape takes fewer cells from its own side.
  state_.origin = rest_.width() > 6 * kCell ? cell_floor(rest_.left) : rest_.left;
  state_.offset = offset;
  state_.rule = outline.rule;
  state_.bounds = {};
  next_row_ = 0;
}

void OutlineRasterizer::start_slab() {
  state_.bounds = rest_;
  for (;; slab_rows_ = (state_.bounds.height() + 1) / 2) {
    state_.bounds.bottom = std::min(rest_.top + slab_rows_, rest_.bottom);
    if (find_crossings(outline_, state_)) break;
  }
  rest_.top = state_.bounds.bottom;
  // Perhaps only these rows were crowded.
  slab_rows_ = 2 * state_.bounds.height();
  next_row_ = 0;
  find_steady_rows();

  // A band holds a record for each chain on each row, at worst.
  constexpr int kMostRecords = 1 << 16;
  constexpr int kFewestRows = 4;
  band_rows_ = state_.chain_count() * kMostBandRows <= kMostRecords
                   ? kMostBandRows
                   : std::max(kMostRecords / state_.chain_count(), kFewestRows);
}

// Starts from the tallest upright edge, and keeps clear of every edge that does not run straight
// down past all those rows.
void OutlineRasterizer::find_steady_rows() {
  constexpr int kRows = kFineGrid.y.count;
  constexpr int kFewest = kFewestSteadyRows * kRows;
  constexpr std::size_t kMostEdges = 256;
  const EdgeTable& edges = state_.edges;
  steady_top_ = steady_bottom_ = state_.bounds.height();
  if (!state_.may_be_steady || edges.count > kMostEdges) return;
  const auto is_upright = [&](std::size_t i) { return edges.from[i].x == edges.to[i].x; };
  const auto rows_of = [&](std::size_t i) {
    const std::size_t slot = EdgeTable::slot_of(i);
    const int first = edges[EdgeTable::top][slot];
    return std::pair(first, first + std::abs(edges[EdgeTable::descent][slot]));
  };

  int top = 0;
  int bottom = 0;
  for (std::size_t i = 0; i < edges.count; ++i) {
    if (!is_upright(i)) [[likely]]
      continue;
    if (const auto [first, end] = rows_of(i); end - first > bottom - top) {
      top = first;
      bottom = end;
    }
  }
  for (std::size_t i = 0; i < edges.count && bottom - top >= kFewest; ++i) {
    const auto [first, end] = rows_of(i);
    if (end <= top || first >= bottom || first == end) continue;
    if (is_upright(i)) {
      top = std::max(top, first);
      bottom = std::min(bottom, end);
    } else if (first - top > bottom - end) {
      bottom = first;
    } else {
      top = end;
    }
  }
  if (bottom - top < kFewest) return;
  steady_top_ = (top + kRows - 1) / kRows;
  steady_bottom_ = bottom / kRows;
}

void OutlineRasterizer::list_steady_rows(Spans& spans) {
  const int rows = std::min(steady_bottom_ - next_row_, kMostBandRows);
  list_band(state_, next_row_, 1, spans);
  const int quads = spans.quad_count;
  const int runs = spans.run_count;
  Place* const places = spans.places.data();
  std::uint32_t* const coverages = spans.coverages.data();
  for (int done = 1; done < rows; done *= 2) {
    const int more = std::min(done, rows - done);
    std::transform(places, places + more * quads, places + done * quads,
                   [&](Place place) { return place + place_of(0, done); });
    std::copy_n(coverages, more * quads, coverages + done * quads);
    std::transform(&spans.runs[0], &spans.runs[more * runs], &spans.runs[done * runs],
                   [&](Run run) { return run.below(done); });
  }
  spans.quad_count *= rows;
  spans.run_count *= rows;
  next_row_ += rows;
}

bool OutlineRasterizer::next_band(Spans& spans) {
  if (rectangle_) return rectangle_->take_band(spans);
  if (next_row_ == state_.bounds.height()) {
    if (rest_.empty()) return false;
    start_slab();
  }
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
