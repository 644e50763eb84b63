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
  HWY_INLINE Record at(int index) const { return from(starts[index]); }
  /// Past the end of the list, a record with no crossings.
  HWY_INLINE Record operator()(int index) const {
    return from(starts[index] & (index < count ? ~0U : 0U));
  }
  HWY_INLINE Record from(std::uint32_t start) const {
    return either(Record::load(crossings + start), Record::load(kSpareLane.data()));
  }

  const std::uint16_t* crossings;  ///< It begins with that empty record.
  const std::uint32_t* starts;
  int count;
};

/// The records of one row, by the kind of their chains.
using RowRecords = std::array<RecordList, kChainKinds>;

/// The records of a band, by row.
class RecordTable {
 public:
  HWY_INLINE RecordTable(State& state, int first_row, int rows)
      : crossings_(state.crossings.data()),
        stride_(state.chain_count() + kChainKinds),
        starts_(state.records.reserve(stride_ * (rows + 2) + kSortedBlock)) {
    std::fill_n(counts_.begin(), rows + 1, Counts{});
    const Chain* chains = state.chains.data();
    for (int kind = 0, first = 0; kind < kChainKinds; first = state.chain_ends[kind++]) {
      lists_[kind] = starts_ + first + kind;
      add({chains + first, chains + state.chain_ends[kind]}, kind, first_row, rows);
    }
  }

  RecordList list(int y, ChainKind kind) const {
    return {crossings_, lists_[kind] + y * stride_, counts_[y][kind]};
  }
  RowRecords row(int y) const {
    return {list(y, kFalling), list(y, kRising), list(y, kHeavyFalling), list(y, kHeavyRising)};
  }

 private:
  using Counts = std::array<int, kChainKinds>;

  HWY_INLINE void add(std::span<const Chain> chains, int side, int first_row, int rows) {
    std::uint32_t* const lists = lists_[side];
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
  std::uint32_t* starts_;                          ///< Of records, among the crossings.
  std::array<std::uint32_t*, kChainKinds> lists_;  ///< Where each kind's are, on the first row.
  std::array<Counts, OutlineRasterizer::kMostBandRows + 1> counts_;
};

/// A sample row crosses as many falling edges as rising ones. With both sorted, the winding is not
/// zero exactly between the k-th of each, for some k. Those stretches come in order, so only
/// neighbours can overlap, and then the crossings where they meet are dropped.
HWY_INLINE Stretch* join_stretches(const Record* falling, const Record* rising, int count,
                                   unsigned row, Stretch* out) {
  Record first = falling[0];
  Record leave = rising[0];
  order(first, leave);
  for (int k = 1; k < count; ++k) {
    Record enter = falling[k];
    Record next_leave = rising[k];
    order(enter, next_leave);
    const Record joins = where_at_most(enter, leave);
    *out = {either(enter, joins), either(leave, joins), row};
    out += joins.is_all_set() ? 0 : 1;
    leave = next_leave;
  }
  *out = {first, leave, row};
  return out + 1;
}

HWY_INLINE Stretch* wind_nonzero(const RecordList& falling, const RecordList& rising,
                                 Record* sorted, unsigned row, Stretch* out) {
  const int most = std::max(falling.count, rising.count);
  Record* const others = sorted + most + kSortedBlock;
  sort_records(falling, most, sorted);
  sort_records(rising, most, others);
  return join_stretches(sorted, others, std::min(falling.count, rising.count), row, out);
}

/// Where light contours wind fewer times than one heavy contour does, the two kinds cannot cancel,
/// and the fill is the union of theirs. So each kind is wound by itself, and the ends of all those
/// stretches are sorted again. Adds nothing and returns false if they could cancel, or if the row
/// has over `most` records.
HWY_INLINE bool wind_heavy(const RowRecords& records, int most, Record* sorted, unsigned row,
                           Stretch*& out) {
  int all = 0;
  for (const RecordList& list : records) all += list.count;
  if (all > most) return false;

  Record* const enters = sorted;
  Record* const leaves = sorted + most + kSortedBlock;
  int count = 0;
  for (const ChainKind kind : {kFalling, kHeavyFalling}) {
    const RecordList& falling = records[kind];
    const RecordList& rising = records[kind + 1];
    const int first = std::exchange(count, count + std::min(falling.count, rising.count));
    sort_records(falling, falling.count, enters + first);
    sort_records(rising, rising.count, leaves + first);
    for (int k = first; k < count; ++k) order(enters[k], leaves[k]);
    for (int k = Outline::kHeavy - 1; k < count && kind == kFalling; ++k) {
      if (!where_at_most(leaves[k - (Outline::kHeavy - 1)], enters[k]).is_all_set()) return false;
    }
  }
  if (count == 0) return true;
  for (Record* const list : {enters, leaves}) {
    std::fill_n(list + count, kSortedBlock, Record::all(kNoCrossing));
    sort_records([list](int index) HWY_ATTR { return list[index]; }, count, list);
  }
  out = join_stretches(enters, leaves, count, row, out);
  return true;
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
