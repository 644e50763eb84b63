// The short way, for most rows of a convex shape and of a large, sparse one. A row is *simple* if
// its stretches lie well apart, and each side of each fits one window. Its spans then come straight
// from those windows, with no deltas.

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

inline constexpr int kMostSimpleRecords = 8;

/// The most records with which a row of a shape is likely enough to be simple. A convex shape has
/// two, or three where one chain carries another on.
inline int most_for_simple(const State& state) {
  constexpr int kConvex = 3;
  constexpr int kPixelsEach = 32;
  if (HWY_TARGET == HWY_SCALAR || state.has_heavy_chains()) return 0;
  if (state.chain_count() <= kConvex) return kConvex;
  const int more = state.bounds.width() / kPixelsEach;
  return more == 0 ? 0 : std::min(kConvex + more, kMostSimpleRecords);
}

HWY_INLINE bool may_be_simple(const RecordTable& records, int y, int most) {
  const int count = records.list(y, kFalling).count + records.list(y, kRising).count;
  return count > 0 && count <= most;
}

#if HWY_TARGET == HWY_SCALAR
inline int list_simple_rows(const RecordTable& /*records*/, int y, int /*rows*/, int /*most*/,
                            Place /*corner*/, Spans& /*spans*/) {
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

/// Adds stretches to the lists of some spans, from left to right and from the top down.
class StretchWriter {
 public:
  HWY_INLINE explicit StretchWriter(const Spans& spans)
      : places_(spans.places.data()),
        coverages_(spans.coverages.data()),
        count_(spans.quad_count),
        run_(&spans.runs[spans.run_count]) {}

  /// Adds the samples between two records of the row that starts at `row`. False if either is too
  /// flat, or if they could share a quad with the last stretch.
  HWY_INLINE bool add(const Record& one, const Record& other, Place row) {
    Stretch stretch{one, other};
    order(stretch.enter, stretch.leave);
    const auto [enter, leave] = take_windows<WindowOf::counts>(stretch);
    const Place start = row + enter.column;
    if (!both(stretch.enter, stretch.leave).is_all_set() || start < free_) return false;
    free_ = row + leave.column + (Window::kPixels - 1) + (kQuad - 1);

    // A run follows the left window. With that cut out, the stretch is at most eight quads.
    const int apart = static_cast<int>(leave.column - enter.column);
    const int length = cell_floor(std::max(apart - Window::kPixels, 0));
    *run_ = {start + Window::kPixels, static_cast<std::uint16_t>(length),
             static_cast<std::uint8_t>(hn::ExtractLane(enter.pixels, Window::kPixels - 1))};
    run_ += length > 0 ? 1 : 0;
    add_quads(spread(enter, 0), spread(leave, apart - length), start, length);
    return true;
  }

  HWY_INLINE void finish(Spans& spans) const {
    spans.quad_count = static_cast<int>(count_);
    spans.run_count = static_cast<int>(run_ - spans.runs.data());
  }

 private:
  HWY_INLINE void add_quads(const Record& covered, const Record& uncovered, Place start,
                            int run_length) {
    constexpr hn::Repartition<std::uint32_t, decltype(kPart)> kQuads;
    alignas(32) static constexpr std::uint32_t kColumns[] = {0, 4, 8, 12, 16, 20, 24, 28};
    alignas(32) static constexpr std::uint32_t kIsAfterRun[] = {0, 0, ~0U, ~0U, ~0U, ~0U, ~0U, ~0U};
    unsigned empty = 0;
    for (int i = 0; i < kParts; ++i) {
      const std::size_t first = i * hn::MaxLanes(kQuads);
      // No pixel has more samples uncovered than covered, so no byte borrows.
      const auto quads = hn::BitCast(kQuads, covered[i] - uncovered[i]);
      hn::StoreU(quads, kQuads, coverages_ + count_ + first);
      hn::StoreU(hn::Set(kQuads, start) + hn::Load(kQuads, kColumns + first) +
                     (hn::Set(kQuads, run_length) & hn::Load(kQuads, kIsAfterRun + first)),
                 kQuads, places_ + count_ + first);
      std::uint8_t bits = 0;
      hn::StoreMaskBits(kQuads, quads == hn::Zero(kQuads), &bits);
      empty |= bits << first;
    }
    count_ += kQuadsToKeep[empty];
  }

  Place* places_;
  std::uint32_t* coverages_;
  std::size_t count_;
  Run* run_;
  Place free_ = 0;  ///< No quad so far reaches it.
};

/// Adds the rows from `y` on to `spans`, and returns the first that is not simple. The table's
/// first row starts at `corner`.
HWY_NOINLINE inline int list_simple_rows(const RecordTable& records, int y, int rows, int most,
                                         Place corner, Spans& spans) {
  StretchWriter writer(spans);
  for (; y < rows && may_be_simple(records, y, most); ++y) {
    const RecordList falling = records.list(y, kFalling);
    const RecordList rising = records.list(y, kRising);
    const Place row = corner + place_of(0, y);
    if (falling.count + rising.count == 2) {
      if (writer.add(falling.at(0), rising.at(0), row)) continue;
      break;
    }
    // Stretches that lie apart are the same under either fill rule.
    std::array<std::array<Record, kMostSimpleRecords>, 2> sorted;
    sort_records(falling, std::max(falling.count, rising.count), sorted[0].data());
    sort_records(rising, std::max(falling.count, rising.count), sorted[1].data());
    StretchWriter trial = writer;
    int left = std::min(falling.count, rising.count);
    for (int k = 0; left > 0 && trial.add(sorted[0][k], sorted[1][k], row); ++k) --left;
    if (left > 0) break;
    writer = trial;
  }
  writer.finish(spans);
  return y;
}
#endif

}  // namespace trapeze::rasterizer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
