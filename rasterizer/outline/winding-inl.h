// From chains to the crossings where each sample row enters a fill and leaves it.

#if defined(TRAPEZE_WINDING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_WINDING_INL_H
#undef TRAPEZE_WINDING_INL_H
#else
#define TRAPEZE_WINDING_INL_H
#endif

#include "outline/deltas-inl.h"
#include "outline/sort-inl.h"

#include <cmath>

HWY_BEFORE_NAMESPACE();
namespace trapeze::rasterizer::HWY_NAMESPACE {

using namespace trapeze::HWY_NAMESPACE;
using State = OutlineRasterizer::State;

/// A row's sixteenth lane is the first of the next row.
alignas(32) inline constexpr std::array<std::uint16_t, kRecordLanes> kSpareLane{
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

/// The most records of a row that are quicker to sort than to wind sample by sample.
inline int most_to_sort(const State& state) {
  const auto width = static_cast<float>(state.bounds.width());
  return static_cast<int>(20 + (state.rule == FillRule::evenodd ? 10 : 14) * std::sqrt(width));
}

}  // namespace trapeze::rasterizer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
