// The short way for most rows of a convex shape. A row is *simple* if it has one stretch, and each
// side of that fits one window. Its spans then come straight from the two windows, with no deltas.

#if defined(TRAPEZE_SIMPLE_ROWS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_SIMPLE_ROWS_INL_H
#undef TRAPEZE_SIMPLE_ROWS_INL_H
#else
#define TRAPEZE_SIMPLE_ROWS_INL_H
#endif

#include "outline/winding-inl.h"

#include <bit>

HWY_BEFORE_NAMESPACE();
namespace trapeze::rasterizer::HWY_NAMESPACE {

/// Two chains pass such a row, or three where one carries another on.
HWY_INLINE bool may_be_simple(const RecordTable& records, int y) {
  const int count = records.list(y, kFalling).count + records.list(y, kRising).count;
  return HWY_TARGET != HWY_SCALAR && count / 2 == 1;
}

#if HWY_TARGET == HWY_SCALAR
inline int list_simple_rows(const RecordTable& /*records*/, int y, int /*rows*/, Place /*corner*/,
                            Spans& /*spans*/) {
  return y;
}
#else
/// A byte for each of 32 pixels: none for the first `gap`, then a window's counts, then its last.
HWY_INLINE Record spread(const Window& window, unsigned gap) {
  constexpr hn::Repartition<std::uint8_t, decltype(kPart)> kBytes;
  constexpr int kWidestGap = 32;
  alignas(64) static constexpr auto kPicks = [] {
    std::array<std::uint8_t, kWidestGap + sizeof(Record)> picks{};
    for (int i = -kWidestGap; std::uint8_t & pick : picks) {
      pick = static_cast<std::uint8_t>(i < 0 ? 0x80 : 2 * std::min(i, Window::kPixels - 1));
      ++i;
    }
    return picks;
  }();
#if HWY_TARGET <= HWY_AVX2
  const Part counts = hn::Combine(kPart, window.pixels, window.pixels);
#else
  const Part counts = window.pixels;
#endif
  return Record::of([&](int i) HWY_ATTR {
    const auto picks = hn::LoadU(kBytes, &kPicks[kWidestGap - gap + i * sizeof(Part)]);
    return hn::BitCast(kPart, hn::TableLookupBytesOr0(hn::BitCast(kBytes, counts), picks));
  });
}

/// Of eight quads, those up to the last that has coverage, by a bit for each that has none.
/// Counting leading zeros takes a branch and microcode on some processors.
inline constexpr auto kQuadsToKeep = [] {
  std::array<std::uint8_t, 256> counts{};
  for (unsigned empty = 0; empty < counts.size(); ++empty)
    counts[empty] = static_cast<std::uint8_t>(std::bit_width(empty ^ 0xFF));
  return counts;
}();

/// Adds the rows from `y` on to `spans`, and returns the first that is not simple. The table's
/// first row starts at `corner`.
///
/// A run follows the left window. With that cut out, the row is at most eight quads.
HWY_NOINLINE inline int list_simple_rows(const RecordTable& records, int y, int rows, Place corner,
                                         Spans& spans) {
  constexpr hn::Repartition<std::uint32_t, decltype(kPart)> kQuads;
  constexpr std::size_t kQuadsInPart = hn::MaxLanes(kQuads);
  alignas(32) static constexpr std::uint32_t kColumns[] = {0, 4, 8, 12, 16, 20, 24, 28};
  alignas(32) static constexpr std::uint32_t kIsAfterRun[] = {0, 0, ~0U, ~0U, ~0U, ~0U, ~0U, ~0U};

  Place* const places = spans.places.data();
  std::uint32_t* const coverages = spans.coverages.data();
  std::size_t count = spans.quad_count;
  Run* run = &spans.runs[spans.run_count];
  for (; y < rows && may_be_simple(records, y); ++y) {
    const RecordList falling = records.list(y, kFalling);
    const RecordList rising = records.list(y, kRising);
    Stretch stretch{falling.at(0), rising.at(0)};
    if (falling.count != rising.count) [[unlikely]]
      stretch = {both(stretch.enter, falling(1)), both(stretch.leave, rising(1))};
    order(stretch.enter, stretch.leave);
    const auto [enter, leave] = take_windows<WindowOf::counts>(stretch);
    if (!both(stretch.enter, stretch.leave).is_all_set()) break;

    const Place start = corner + place_of(static_cast<int>(enter.column), y);
    const int apart = static_cast<int>(leave.column - enter.column);
    const int length = cell_floor(std::max(apart - Window::kPixels, 0));
    *run = {start + Window::kPixels, static_cast<std::uint16_t>(length),
            static_cast<std::uint8_t>(hn::ExtractLane(enter.pixels, Window::kPixels - 1))};
    run += length > 0 ? 1 : 0;

    const Record covered = spread(enter, 0);
    const Record uncovered = spread(leave, apart - length);
    unsigned empty = 0;
    for (int i = 0; i < kParts; ++i) {
      const std::size_t first = i * kQuadsInPart;
      // No pixel has more samples uncovered than covered, so no byte borrows.
      const auto quads = hn::BitCast(kQuads, covered[i] - uncovered[i]);
      hn::StoreU(quads, kQuads, coverages + count + first);
      hn::StoreU(hn::Set(kQuads, start) + hn::Load(kQuads, kColumns + first) +
                     (hn::Set(kQuads, length) & hn::Load(kQuads, kIsAfterRun + first)),
                 kQuads, places + count + first);
      std::uint8_t bits = 0;
      hn::StoreMaskBits(kQuads, quads == hn::Zero(kQuads), &bits);
      empty |= bits << first;
    }
    count += kQuadsToKeep[empty];
  }
  spans.quad_count = static_cast<int>(count);
  spans.run_count = static_cast<int>(run - spans.runs.data());
  return y;
}
#endif

}  // namespace trapeze::rasterizer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
