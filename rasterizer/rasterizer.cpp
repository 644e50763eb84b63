#include <rasterizer/rasterizer.h>

#include "deposit.h"

#include <algorithm>
#include <bit>

namespace trapeze::rasterizer {
namespace {

// Room for the deltas of one band. Only cells that an edge touches ever enter the cache.
constexpr std::size_t kDeltas = 1 << 18;
constexpr int kMostBandRows = 512;
constexpr int kCellsPerWord = 64;

}  // namespace

void Rasterizer::start(std::span<const Trapezoid> trapezoids, FixedPoint offset, Depth depth,
                       const Box& clip) {
  edges_.assign(trapezoids, offset, grid_of(depth), clip);
  lay_out_bands(depth);
}

void Rasterizer::start(const Rasterizer& whole, const Box& strip) {
  edges_.assign(whole.edges_, grid_of(whole.band_.depth), strip);
  lay_out_bands(whole.band_.depth);
}

void Rasterizer::lay_out_bands(Depth depth) {
  band_.deltas = deltas_.reserve(kDeltas);
  band_.marks = marks_.reserve(kDeltas / kCell / kCellsPerWord + kMostBandRows);

  // An edge on the right side reaches the cell after the last, and adds zeros further still. An odd
  // count of cells spreads a column over the cache's sets.
  const int cells = ((cell_ceil(bounds().right) - cell_floor(bounds().left)) / kCell + 2) | 1;
  band_.depth = depth;
  band_.delta_stride = cells * kCell;
  band_.mark_stride = (cells + kCellsPerWord - 1) / kCellsPerWord;
  const auto row_capacity = std::bit_ceil(static_cast<std::size_t>(band_.delta_stride));
  band_shift_ = std::min(std::countr_zero(kDeltas) - std::countr_zero(row_capacity),
                         std::countr_zero(unsigned{kMostBandRows}));
  next_band_ = 0;
}

void Rasterizer::sort_edges_into_bands(int band_count) {
  band_ends_.assign(band_count + 1, 0);
  for (const Edge& edge : edges_.edges()) ++band_ends_[band_of(edge.top) + 1];
  for (int band = 1; band < band_count; ++band) band_ends_[band] += band_ends_[band - 1];
  if (sorted_.size() < edges_.edges().size()) sorted_.resize(edges_.edges().size());
  for (const Edge& edge : edges_.edges()) sorted_[band_ends_[band_of(edge.top)]++] = edge;
  first_active_ = 0;
}

const Band* Rasterizer::next_band() {
  const int top = bounds().top + (next_band_ << band_shift_);
  if (top >= bounds().bottom) return nullptr;
  const int bottom = std::min(top + (1 << band_shift_), bounds().bottom);
  band_.box = {bounds().left, top, bounds().right, bottom};

  const int band_count = ((bounds().height() - 1) >> band_shift_) + 1;
  if (band_count == 1) {
    deposit(edges_.edges(), band_);
  } else {
    if (next_band_ == 0) sort_edges_into_bands(band_count);
    const std::span active(sorted_.data() + first_active_, sorted_.data() + band_ends_[next_band_]);
    deposit(active, band_);
    // Edges that go on gather at the end, next to those that start in the next band.
    const std::int32_t next_row = grid_of(band_.depth).y.next_sample(Fixed::whole(bottom).raw);
    const auto finished = std::remove_if(active.rbegin(), active.rend(),
                                         [&](const Edge& edge) { return edge.bottom <= next_row; });
    first_active_ += active.rend() - finished;
  }
  ++next_band_;
  return &band_;
}

}  // namespace trapeze::rasterizer
