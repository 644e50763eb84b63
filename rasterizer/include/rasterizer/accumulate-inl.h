// From a band's deltas to coverage. A template, so that coverage reaches the blend in registers.

#if defined(TRAPEZE_ACCUMULATE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_ACCUMULATE_INL_H
#undef TRAPEZE_ACCUMULATE_INL_H
#else
#define TRAPEZE_ACCUMULATE_INL_H
#endif

#include <rasterizer/band.h>
#include <rasterizer/lanes-inl.h>

#include <algorithm>
#include <bit>
#include <utility>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// Each lane plus all the lanes before it.
HWY_INLINE Words prefix_sum(Words values) {
  HWY_UNROLL(4)
  for (int distance = 1; distance < kLanes; distance *= 2) {
    const Ints from = lane_numbers() - ints(distance);
    const Ints earlier = permute(as_ints(values), from & ints(kLanes - 1));
    values += as_words(hn::IfThenElseZero(from > ints(-1), earlier));
  }
  return values;
}

/// Clears a vector of deltas, and returns its saturated coverage. `count` carries that of the pixel
/// before, unsaturated, in every lane.
HWY_INLINE Words take_coverage(std::uint32_t* deltas, Words& count, std::uint32_t full) {
  const Words sums = prefix_sum(hn::Load(kWords, deltas));
  hn::Store(words(0), kWords, deltas);
  const Words coverage = hn::Min(count + sums, words(full));
  count += permute(sums, ints(kLanes - 1));
  return coverage;
}

/// Hands row `y` of the band to `painter` from left to right, and clears it. Coverage comes as a
/// number of samples, saturated, in two forms:
///
///     painter.cover(x, Words coverage)          one vector of a cell that an edge passed through
///     painter.run(left, right, coverage)        whole cells of one coverage, which is not zero
///
/// A cell may lie partly or, on the right, wholly outside the band's box, with zero coverage there.
template <typename Painter>
[[gnu::always_inline]] inline void accumulate_row(const rasterizer::Band& band, int y,
                                                  Painter& painter) {
  using rasterizer::kCell;
  const int origin = band.origin();
  const auto full = static_cast<std::uint32_t>(grid_of(band.depth).full());
  std::uint32_t* const deltas = band.delta_row(y);
  std::uint64_t* const marks = band.mark_row(y);

  if (band.is_narrow()) {
    for (int x = 0; x < band.box.right - origin; x += kLanes) {
      painter.cover(origin + x, hn::Load(kWords, deltas + x));
      hn::Store(words(0), kWords, deltas + x);
    }
    return;
  }

  Words count = words(0);
  int done = 0;
  for (int word = 0; word < band.mark_stride; ++word) {
    for (std::uint64_t cells = std::exchange(marks[word], 0); cells != 0; cells &= cells - 1) {
      const int start = (word * 64 + std::countr_zero(cells)) * kCell;
      if (const std::uint32_t between = hn::GetLane(count); start != done && between != 0) {
        painter.run(origin + done, origin + start, std::min(between, full));
      }
      done = start + kCell;
      for (int x = start; x < done; x += kLanes) {
        painter.cover(origin + x, take_coverage(deltas + x, count, full));
      }
    }
  }
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
