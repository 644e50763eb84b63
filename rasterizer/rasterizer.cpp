#include <rasterizer/rasterizer.h>

#include "deposit.h"

#include <trapeze/limits.h>

#include <algorithm>
#include <bit>
#include <new>

namespace trapeze::rasterizer {
namespace {

// Room for the deltas of one band. Only cells that an edge touches ever enter the cache.
constexpr std::size_t kDeltas = 1 << 18;
constexpr int kMostBandRows = 256;
constexpr int kCellsPerWord = 64;

}  // namespace

void Rasterizer::start(std::span<const Trapezoid> trapezoids, FixedPoint offset, Depth depth,
                       const Box& clip) {
  if (!deltas_) {
    marks_.resize(kDeltas / kCell / kCellsPerWord + kMostBandRows);
    deltas_ = hwy::AllocateAligned<std::uint32_t>(kDeltas);
    if (!deltas_) throw std::bad_alloc();
    std::fill_n(deltas_.get(), kDeltas, 0);
  }
  edges_.assign(trapezoids, offset, grid_of(depth), clip);

  // An edge on the right side reaches the cell after the last, and adds zeros further still. An odd
  // count of cells spreads a column over the cache's sets.
  const int cells = ((cell_ceil(bounds().right) - cell_floor(bounds().left)) / kCell + 2) | 1;
  band_ = {.depth = depth,
           .deltas = deltas_.get(),
           .delta_stride = cells * kCell,
           .marks = marks_.data(),
           .mark_stride = (cells + kCellsPerWord - 1) / kCellsPerWord};
  const auto row_capacity = std::bit_ceil(static_cast<std::size_t>(band_.delta_stride));
  band_shift_ = std::min(std::countr_zero(kDeltas) - std::countr_zero(row_capacity),
                         std::countr_zero(unsigned{kMostBandRows}));
  next_band_ = 0;

  band_ends_.clear();
  const int band_count = ((bounds().height() - 1) >> band_shift_) + 1;
  if (band_count > 1) sort_edges_into_bands(band_count);
}

void Rasterizer::sort_edges_into_bands(int band_count) {
  band_ends_.resize(band_count + 1);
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

  if (band_ends_.empty()) {
    deposit(edges_.edges(), band_);
  } else {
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
