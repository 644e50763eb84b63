#include <rasterizer/sample_rasterizer.h>

#include "outline/stages.h"

#include <values/trapezoids.h>

#include <algorithm>

namespace trapeze::rasterizer {

void SampleRasterizer::rasterize(const Outline& outline, FixedPoint offset, const Box& clip,
                                 const Sink& sink) {
  Box rest = outline.pixels(offset, clip);
  state_.origin = rest.left;
  state_.offset = offset;
  state_.rule = outline.rule;
  room_.take();
  // A shape with very many crossings is taken in slabs.
  for (int rows = rest.height(); !rest.empty(); rows = 2 * state_.bounds.height()) {
    state_.bounds = rest;
    for (;; rows = (state_.bounds.height() + 1) / 2) {
      state_.bounds.bottom = std::min(rest.top + rows, rest.bottom);
      if (find_crossings(outline, state_)) break;
    }
    list_samples(state_, room_, sink);
    rest.top = state_.bounds.bottom;
  }
  sink(room_.take());
}

// Left sides count as falling edges and right ones as rising, so the nonzero rule gives the union.
void SampleRasterizer::rasterize(std::span<const Trapezoid> trapezoids, FixedPoint offset,
                                 const Box& clip, const Sink& sink) {
  constexpr int kRows = kFineGrid.y.count;
  const auto sample_row = [&](Fixed y) {
    return static_cast<int>(
        std::clamp<std::int64_t>(kFineGrid.y.index_of(std::int64_t{y.raw} + offset.y.raw),
                                 clip.top * kRows, clip.bottom * kRows));
  };
  waiting_.clear();
  for (const Trapezoid& trapezoid : trapezoids) {
    const Piece piece{&trapezoid, sample_row(trapezoid.top), sample_row(trapezoid.bottom)};
    if (has_rows(trapezoid) && piece.top < piece.bottom) waiting_.push_back(piece);
  }
  if (!std::ranges::is_sorted(waiting_, {}, &Piece::top))
    std::ranges::sort(waiting_, {}, &Piece::top);

  state_.origin = clip.left;
  state_.offset = offset;
  state_.rule = FillRule::nonzero;
  room_.take();
  active_.clear();
  int top = clip.top;
  for (auto next = waiting_.begin(); next != waiting_.end() || !active_.empty();
       top = state_.bounds.bottom) {
    if (active_.empty()) top = next->top / kRows;
    // Bands are low, so that even the most trapezoids have a bounded memory each.
    constexpr int kBandRows = 4;
    state_.bounds = {clip.left, top, clip.right, std::min(top + kBandRows, clip.bottom)};
    const int end = state_.bounds.bottom * kRows;
    for (; next != waiting_.end() && next->top < end; ++next) active_.push_back(*next);
    chain_sides(active_);
    list_samples(state_, room_, sink);
    std::erase_if(active_, [&](const Piece& piece) { return piece.bottom <= end; });
  }
  sink(room_.take());
}

/// Lays out the crossings of the state's bounds as `find_crossings` does. A piece carries on one of
/// the last few chains if it starts where that ends, which leaves a row far fewer records.
void SampleRasterizer::chain_sides(std::span<const Piece> pieces) {
  constexpr int kPadding = 32;
  constexpr std::uint16_t kNone = 0xFFFF;
  constexpr std::size_t kChainsToTry = 8;
  const int first_row = state_.bounds.top * kFineGrid.y.count;
  const int rows = state_.bounds.height() * kFineGrid.y.count;
  const auto stride = static_cast<std::uint32_t>(rows + kPadding);
  std::uint16_t* const crossings =
      state_.crossings.reserve(2 * kPadding + 2 * pieces.size() * stride);
  Chain* const chains = state_.chains.reserve(2 * pieces.size());
  std::fill_n(crossings, kPadding, kNone);

  std::size_t count = 0;
  for (const Piece& piece : pieces) {
    const int top = std::max(piece.top - first_row, 0);
    const int bottom = std::min(piece.bottom - first_row, rows);
    std::size_t own = count - std::min(count, kChainsToTry);
    while (own < count && chains[own].bottom > top) ++own;
    std::uint16_t* const out = crossings + kPadding + 2 * own * stride;
    if (own == count) {
      chains[count++].top = top;
      std::fill_n(out, 2 * stride, kNone);
    }
    chains[own].bottom = bottom;
    cross_sides(*piece.trapezoid, state_, top, bottom, out + top, out + stride + top);
  }
  for (std::uint32_t i = 0; i < count; ++i) {
    chains[i].start = kPadding + 2 * i * stride + chains[i].top;
    chains[count + i] = {chains[i].top, chains[i].bottom, chains[i].start + stride};
  }
  state_.chain_ends.fill(static_cast<int>(2 * count));
  state_.chain_ends[kFalling] = static_cast<int>(count);
}

}  // namespace trapeze::rasterizer
