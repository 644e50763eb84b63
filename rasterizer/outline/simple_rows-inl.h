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

#if HWY_TARGET != HWY_SCALAR
/// The rows of a shape that no sample row enters twice, as a convex one is. They need no table: it
/// has a chain on each side, and a third if its contour starts part of the way down one.
class ConvexRows {
 public:
  static constexpr int kMostStretches = 1;

  static bool applies(const State& state) {
    return state.chain_count() >= 2 && state.chain_count() <= 3 && !state.has_heavy_chains();
  }

  HWY_INLINE ConvexRows(const State& state, int first_row) : crossings_(state.crossings.data()) {
    const int last = state.chain_count() - 1;
    const int alone = state.chain_ends[kFalling] == 1 ? 0 : last;
    chains_ = {state.chains[alone], state.chains[last - alone], state.chains[1]};
    for (Chain& chain : chains_) {
      chain.bottom -= chain.top;
      chain.top -= first_row * kSampleRows;
    }
  }

  bool may_be_simple(int /*y*/) const { return true; }

  template <typename Add>
  HWY_INLINE bool all_stretches(int y, Add add) const {
    const auto record = [&](const Chain& chain) HWY_ATTR {
      const int row = std::min(std::max(y * kSampleRows - chain.top, -kRecordLanes), chain.bottom);
      return Record::load(crossings_ + (chain.start + row));
    };
    const Record spare = Record::load(kSpareLane.data());
    return add(either(record(chains_[0]), spare),
               either(both(record(chains_[1]), record(chains_[2])), spare));
  }

 private:
  const std::uint16_t* crossings_;
  std::array<Chain, 3> chains_;  ///< From the band's top, and with their heights for `bottom`.
};

/// The rows of any other shape that is wide enough for its stretches to lie apart.
class SparseRows {
 public:
  static constexpr int kMostStretches = 4;

  static bool applies(const State& state) {
    return state.bounds.width() >= kPixelsEach && !state.has_heavy_chains();
  }

  SparseRows(const State& state, const RecordTable& records)
      : records_(records),
        most_(std::min(3 + state.bounds.width() / kPixelsEach, 2 * kMostStretches)) {}

  HWY_INLINE bool may_be_simple(int y) const {
    const int count = records_.list(y, kFalling).count + records_.list(y, kRising).count;
    return count > 0 && count <= most_;
  }

  /// Whether `add(one, other)` holds for the sides of each, from left to right.
  template <typename Add>
  HWY_INLINE bool all_stretches(int y, Add add) const {
    const RecordList falling = records_.list(y, kFalling);
    const RecordList rising = records_.list(y, kRising);
    if (falling.count + rising.count == 2) return add(falling.at(0), rising.at(0));
    // Stretches that lie apart are the same under either fill rule.
    std::array<std::array<Record, kSortedBlock>, 2> sorted;
    sort_records(falling, std::max(falling.count, rising.count), sorted[0].data());
    sort_records(rising, std::max(falling.count, rising.count), sorted[1].data());
    for (int k = 0; k < std::min(falling.count, rising.count); ++k) {
      if (!add(sorted[0][k], sorted[1][k])) return false;
    }
    return true;
  }

 private:
  static constexpr int kPixelsEach = 32;

  const RecordTable& records_;
  int most_;  ///< Records with which a row is likely enough to be simple.
};

/// A byte for each of 32 pixels: none for the first `gap`, then a window's counts, then its last.
HWY_INLINE Record spread(const std::uint16_t* counts, unsigned gap) {
  constexpr hn::Repartition<std::uint8_t, decltype(kPart)> kBytes;
  constexpr int kWidestGap = 32;
  alignas(64) static constexpr auto kPicks = [] {
    std::array<std::uint8_t, kWidestGap + sizeof(Record)> picks{};
    for (int i = -kWidestGap; std::uint8_t & pick : picks) {
      pick = static_cast<std::uint8_t>(i < 0 ? 0x80 : 2 * std::min(i, Windows::kPixels - 1));
      ++i;
    }
    return picks;
  }();
  const auto bytes = hn::BitCast(kBytes, hn::LoadDup128(kPart, counts));
  return Record::of([&](int i) HWY_ATTR {
    const auto picks = hn::LoadU(kBytes, &kPicks[kWidestGap - gap + i * sizeof(Part)]);
    return hn::BitCast(kPart, hn::TableLookupBytesOr0(bytes, picks));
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

/// Writes the eight quads that have these samples, the last six of them after a run. Returns how
/// many to keep.
HWY_INLINE unsigned write_quads(const Record& covered, const Record& uncovered, Place start,
                                int run_length, Place* places, std::uint32_t* coverages) {
  constexpr hn::Repartition<std::uint32_t, decltype(kPart)> kQuads;
  alignas(32) static constexpr std::uint32_t kColumns[] = {0, 4, 8, 12, 16, 20, 24, 28};
  alignas(32) static constexpr std::uint32_t kIsAfterRun[] = {0, 0, ~0U, ~0U, ~0U, ~0U, ~0U, ~0U};
  unsigned empty = 0;
  for (int i = 0; i < kParts; ++i) {
    const std::size_t first = i * hn::MaxLanes(kQuads);
    // No pixel has more samples uncovered than covered, so no byte borrows.
    const auto quads = hn::BitCast(kQuads, covered[i] - uncovered[i]);
    hn::StoreU(quads, kQuads, coverages + first);
    hn::StoreU(hn::Set(kQuads, start) + hn::Load(kQuads, kColumns + first) +
                   (hn::Set(kQuads, run_length) & hn::Load(kQuads, kIsAfterRun + first)),
               kQuads, places + first);
    std::uint8_t bits = 0;
    hn::StoreMaskBits(kQuads, quads == hn::Zero(kQuads), &bits);
    empty |= bits << first;
  }
  return kQuadsToKeep[empty];
}

/// Adds stretches that fit their windows to `spans`, and spoils them. `rows` has the start of each
/// one's.
HWY_NOINLINE inline void list_stretches(std::span<Windows> all, const Place* rows, Spans& spans) {
  for (Windows& windows : all) windows.upper = windows.counts();
  Place* const places = spans.places.data();
  std::uint32_t* const coverages = spans.coverages.data();
  std::size_t count = spans.quad_count;
  Run* run = &spans.runs[spans.run_count];
  for (const Windows& windows : all) {
    const std::uint16_t* const enter = Windows::lanes_of(windows.upper);
    const Place start = *rows++ + windows.column(0);
    // A run follows the left window. With that cut out, the stretch is at most eight quads.
    const auto apart = static_cast<int>(windows.column(1) - windows.column(0));
    const int length = cell_floor(std::max(apart - Windows::kPixels, 0));
    *run = {start + Windows::kPixels, static_cast<std::uint16_t>(length),
            static_cast<std::uint8_t>(enter[Windows::kPixels - 1])};
    run += length > 0 ? 1 : 0;
    count += write_quads(spread(enter, 0), spread(enter + Windows::kPixels, apart - length), start,
                         length, places + count, coverages + count);
  }
  spans.quad_count = static_cast<int>(count);
  spans.run_count = static_cast<int>(run - spans.runs.data());
}

/// Adds the rows from `y` up to `end` to `spans`, and returns the first that is not simple. Row 0
/// starts at `corner`.
template <typename Rows>
HWY_NOINLINE int list_simple_rows(const Rows& original, int y, int end, Place corner,
                                  Spans& spans) {
  // Stores to the windows cannot alias these copies.
  const Rows rows = original;
  const Destination destination = spans.destination.from(corner);
  constexpr int kMost = Rows::kMostStretches * OutlineRasterizer::kMostBandRows;
  Windows windows[kMost];
  Place starts[kMost];
  std::size_t count = 0;
  for (; y < end && rows.may_be_simple(y); ++y) {
    std::size_t next = count;
    unsigned free = 0;  // No quad so far reaches this column.
    const auto add = [&](const Record& one, const Record& other) HWY_ATTR {
      Stretch stretch{one, other};
      order(stretch.enter, stretch.leave);
      const Windows& taken = windows[next] = Windows::take(stretch);
      starts[next++] = corner + place_of(0, y);
      destination.prefetch(taken.column(0), y);
      destination.prefetch(taken.column(1) + kQuad - 1, y);
      const unsigned first = std::exchange(free, taken.column(1) + Windows::kPixels + kQuad - 2);
      return both(stretch.enter, stretch.leave).is_all_set() && taken.column(0) >= first;
    };
    if (!rows.all_stretches(y, add)) break;
    count = next;
  }
  if (count > 0) list_stretches({windows, count}, starts, spans);
  return y;
}
#endif

}  // namespace trapeze::rasterizer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
