// One band of an outline, from chains to spans:
//
//   1. Each chain has a record on each row of pixels that it passes, and those are listed by row.
//   2. A row's records are sorted lane by lane (`sort-inl.h`), and the fill rule picks the
//      crossings where a sample row enters the fill and where it leaves.
//   3. Those become deltas, whose sums become spans (`deltas-inl.h`).
//
// Sorting is quadratic in a row's records. So a crowded row is wound sample by sample instead, and
// no row costs more than its records and its width.

#include "outline/stages.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "outline/band.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "outline/deltas-inl.h"
#include "outline/sort-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::rasterizer::HWY_NAMESPACE {
namespace {

using namespace trapeze::HWY_NAMESPACE;
using State = OutlineRasterizer::State;

/// A row's sixteenth lane is the first of the next row.
alignas(32) constexpr std::array<std::uint16_t, kRecordLanes> kSpareLane{
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, kNoCrossing};

/// Some records of one row.
struct RecordList {
  /// Past the end of the list, a record with no crossings.
  HWY_INLINE Record operator()(int index) const {
    const std::uint32_t start = starts[index] & (index < count ? ~0U : 0U);
    return either(Record::load(crossings + start), Record::load(kSpareLane.data()));
  }

  const std::uint16_t* crossings;  ///< It begins with that empty record.
  const std::uint32_t* starts;
  int count;
};

/// The records of a band, by row.
class RecordTable {
 public:
  HWY_INLINE RecordTable(State& state, int first_row, int rows)
      : crossings_(state.crossings.data()),
        stride_(state.chain_count + 2),
        rising_from_(state.falling_chains + 1),
        starts_(state.records.reserve(stride_ * (rows + 2) + kSortedBlock)) {
    std::fill_n(counts_.begin(), rows + 1, Counts{});
    const Chain* chains = state.chains.data();
    add({chains, chains + state.falling_chains}, 0, starts_, first_row, rows);
    add({chains + state.falling_chains, chains + state.chain_count}, 1, starts_ + rising_from_,
        first_row, rows);
  }

  RecordList falling(int y) const { return {crossings_, starts_ + y * stride_, counts_[y][0]}; }
  RecordList rising(int y) const {
    return {crossings_, starts_ + y * stride_ + rising_from_, counts_[y][1]};
  }

 private:
  using Counts = std::array<int, 2>;

  HWY_INLINE void add(std::span<const Chain> chains, int side, std::uint32_t* lists, int first_row,
                      int rows) {
    const std::size_t stride = stride_;
    const int band_top = first_row * kSampleRows;
    for (const Chain& chain : chains) {
      const int top = std::max(chain.top - band_top, 0);
      const int bottom = std::min(chain.bottom - band_top, rows * kSampleRows);
      if (top >= bottom) continue;
      std::size_t y = static_cast<unsigned>(top) / kSampleRows;
      int row = static_cast<int>(y) * kSampleRows;
      const std::uint32_t start = chain.start + band_top - chain.top;
      // Two rows at a time, since many chains have one or two and a loop would be mispredicted.
      do {
        lists[y * stride + counts_[y][side]++] = start + row;
        lists[(y + 1) * stride + counts_[y + 1][side]] = start + row + kSampleRows;
        counts_[y + 1][side] += row + kSampleRows < bottom ? 1 : 0;
        y += 2;
      } while ((row += 2 * kSampleRows) < bottom);
    }
  }

  const std::uint16_t* crossings_;
  std::size_t stride_;
  std::size_t rising_from_;
  std::uint32_t* starts_;  ///< Of records, among the crossings.
  std::array<Counts, OutlineRasterizer::kMostBandRows + 1> counts_;
};

/// A sample row crosses as many falling edges as rising ones. With both sorted, the winding is not
/// zero exactly between the k-th of each, for some k. Those stretches come in order, so only
/// neighbours can overlap, and then the crossings where they meet are dropped.
HWY_INLINE Stretch* wind_nonzero(const RecordList& falling, const RecordList& rising,
                                 Record* sorted, unsigned row, Stretch* out) {
  const int most = std::max(falling.count, rising.count);
  Record* const others = sorted + most + kSortedBlock;
  sort_records(falling, most, sorted);
  sort_records(rising, most, others);

  Record first = sorted[0];
  Record leave = others[0];
  order(first, leave);
  for (int k = 1, count = std::min(falling.count, rising.count); k < count; ++k) {
    Record enter = sorted[k];
    Record next_leave = others[k];
    order(enter, next_leave);
    const Record joins = where_at_most(enter, leave);
    *out = {either(enter, joins), either(leave, joins), row};
    out += joins.is_all_set() ? 0 : 1;
    leave = next_leave;
  }
  *out = {first, leave, row};
  return out + 1;
}

HWY_INLINE Stretch* wind_evenodd(const RecordList& falling, const RecordList& rising,
                                 Record* sorted, unsigned row, Stretch* out) {
  const auto by_turns = [&](int index)
                            HWY_ATTR { return (index % 2 == 0 ? falling : rising)(index / 2); };
  sort_records(by_turns, 2 * std::max(falling.count, rising.count), sorted);
  for (int k = 0, count = std::min(falling.count, rising.count); k < count; ++k) {
    *out = {sorted[2 * k], sorted[2 * k + 1], row};
    out += sorted[2 * k].is_all_set() ? 0 : 1;
  }
  return out;
}

/// Each crossing adds its direction at its sample, and a running sum along the row is the winding.
HWY_NOINLINE void wind_samples(const RecordList& falling, const RecordList& rising, State& state,
                               const Deltas& deltas, unsigned row) {
  // Lanes with no crossing go to a last column, which is never read.
  std::uint16_t* windings = state.windings.reserve((kNoCrossing + 1) * kRecordLanes);
  for (const auto& [list, direction] : {std::pair(falling, 1), std::pair(rising, -1)}) {
    for (const std::uint32_t start : std::span(list.starts, list.count)) {
      HWY_UNROLL(15)
      for (std::size_t lane = 0; lane < kSampleRows; ++lane) {
        std::uint16_t& winding =
            windings[list.crossings[start + lane] * std::size_t{kRecordLanes} + lane];
        winding = static_cast<std::uint16_t>(winding + direction);
      }
    }
  }

  const Record none = Record::all(0);
  const Part telling = hn::Set(kPart, state.rule == FillRule::evenodd ? 1 : 0xFFFF);
  const int width = state.bounds.right - state.origin;
  Record winding = none;
  int before = 0;
  for (int x = 0; x < width; ++x) {
    Part outside = hn::Zero(kPart);
    HWY_UNROLL(17)
    for (int column = 0; column < kSampleColumns; ++column, windings += kRecordLanes) {
      const Record change = Record::load(windings);
      none.store(windings);
      for (int i = 0; i < kParts; ++i) {
        winding.parts[i] += change[i];
        outside -= hn::VecFromMask(kPart, (winding[i] & telling) == none[i]);
      }
    }
    const int count = kRecordLanes * kSampleColumns - hn::GetLane(hn::SumOfLanes(kPart, outside));
    deltas.add(row + x, count - std::exchange(before, count));
  }
  none.store(windings);
  deltas.add(row + width, -before);
}

/// The most records of a row that are quicker to sort than to wind sample by sample.
int most_to_sort(const State& state) {
  const auto width = static_cast<float>(state.bounds.width());
  return static_cast<int>(20 + (state.rule == FillRule::evenodd ? 10 : 14) * std::sqrt(width));
}

}  // namespace

void list_band(State& state, int first_row, int rows, Spans& spans) {
  const RecordTable records(state, first_row, rows);
  const Deltas deltas(state, rows);
  const int most = most_to_sort(state);
  auto* const sorted =
      reinterpret_cast<Record*>(state.sorted.reserve(2 * (most + kSortedBlock) * kRecordLanes));
  // They are deposited while they are still in the first cache.
  constexpr int kEnoughStretches = 64;
  auto* const stretches = reinterpret_cast<Stretch*>(
      state.stretches.reserve((kEnoughStretches + most) * sizeof(Stretch)));
  Stretch* end = stretches;
  const bool is_nonzero = state.rule == FillRule::nonzero;

  for (int y = 0; y < rows; ++y) {
    const RecordList falling = records.falling(y);
    const RecordList rising = records.rising(y);
    const int count = falling.count + rising.count;
    if (count == 2) {
      Record enter = falling(0);
      Record leave = rising(0);
      order(enter, leave);
      *end++ = {enter, leave, deltas.row(y)};
    } else if (count > most) {
      wind_samples(falling, rising, state, deltas, deltas.row(y));
    } else if (count > 0) {
      end = is_nonzero ? wind_nonzero(falling, rising, sorted, deltas.row(y), end)
                       : wind_evenodd(falling, rising, sorted, deltas.row(y), end);
    }
    if (end - stretches >= kEnoughStretches)
      deltas.deposit(stretches, std::exchange(end, stretches));
  }
  deltas.deposit(stretches, end);
  deltas.take_spans(place_of(state.origin, state.bounds.top + first_row), spans);
}

}  // namespace trapeze::rasterizer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::rasterizer {

TRAPEZE_KERNEL(list_band);

void list_band(OutlineRasterizer::State& state, int first_row, int rows, Spans& spans) {
  TRAPEZE_DISPATCH(list_band)(state, first_row, rows, spans);
}

}  // namespace trapeze::rasterizer
#endif
