// One band of an outline, from chains to spans:
//
//   1. Each chain has a record on each row of pixels that it passes, and those are listed by row.
//   2. A row's records are sorted lane by lane (`sort-inl.h`), and the fill rule picks the
//      crossings where a sample row enters the fill and where it leaves (`winding-inl.h`).
//   3. Those become deltas, whose sums become spans (`deltas-inl.h`).
//
// Most rows of a convex shape need none of the three (`simple_rows-inl.h`).
//
// Sorting is quadratic in a row's records. So a crowded row is wound sample by sample instead, and
// no row costs more than its records and its width.

#include "outline/stages.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "outline/band.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "outline/simple_rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::rasterizer::HWY_NAMESPACE {
namespace {

/// Each crossing adds its direction at its sample, and a running sum along the row is the winding.
HWY_NOINLINE void wind_samples(const RowRecords& records, State& state, const Deltas& deltas,
                               unsigned row) {
  // Lanes with no crossing go to a last column, which is never read.
  std::uint16_t* windings = state.windings.reserve((kNoCrossing + 1) * kRecordLanes);
  for (int kind = 0; kind < kChainKinds; ++kind) {
    const RecordList list = records[kind];
    for (const std::uint32_t start : std::span(list.starts, list.count)) {
      HWY_UNROLL(15)
      for (std::size_t lane = 0; lane < kSampleRows; ++lane) {
        std::uint16_t& winding =
            windings[list.crossings[start + lane] * std::size_t{kRecordLanes} + lane];
        winding = static_cast<std::uint16_t>(winding + kWindings[kind]);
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

/// The general way, for the rows from `top` up to `bottom`. The table's first row starts at
/// `corner`.
HWY_NOINLINE void list_rows(const RecordTable& records, int top, int bottom, Place corner,
                            State& state, Spans& spans) {
  const Deltas deltas(state, bottom - top);
  const int most = most_to_sort(state);
  auto* const sorted =
      reinterpret_cast<Record*>(state.sorted.reserve(2 * (most + kSortedBlock) * kRecordLanes));
  // They are deposited while they are still in the first cache.
  constexpr int kEnoughStretches = 64;
  auto* const stretches = reinterpret_cast<Stretch*>(
      state.stretches.reserve((kEnoughStretches + most) * sizeof(Stretch)));
  Stretch* end = stretches;
  const bool is_nonzero = state.rule == FillRule::nonzero;
  const bool has_heavy = state.has_heavy_chains();

  for (int y = top; y < bottom; ++y) {
    const unsigned row = deltas.row(y - top);
    const RecordList falling = records.list(y, kFalling);
    const RecordList rising = records.list(y, kRising);
    const int count = falling.count + rising.count;
    if (has_heavy) [[unlikely]] {
      if (!wind_heavy(records.row(y), most, sorted, row, end))
        wind_samples(records.row(y), state, deltas, row);
    } else if (count == 2) {
      Record enter = falling.at(0);
      Record leave = rising.at(0);
      order(enter, leave);
      *end++ = {enter, leave, row};
    } else if (count > most) {
      wind_samples(records.row(y), state, deltas, row);
    } else if (count > 0) {
      end = is_nonzero ? wind_nonzero(falling, rising, sorted, row, end)
                       : wind_evenodd(falling, rising, sorted, row, end);
    }
    if (end - stretches >= kEnoughStretches)
      deltas.deposit(stretches, std::exchange(end, stretches));
  }
  deltas.deposit(stretches, end);
  deltas.take_spans(bottom - top, corner + place_of(0, top), spans);
}

/// Lists the simple ones of `count` rows, and has `list_others(top, bottom)` list the rest.
template <typename Rows, typename ListOthers>
HWY_INLINE void list_by_turns(const Rows& rows, int count, Place corner, Spans& spans,
                              ListOthers list_others) {
  // Changing ways has a cost, so after each try that fails at once, the next waits twice as long.
  for (int y = 0, wait = 1; y < count;) {
    const int top = list_simple_rows(rows, y, count, corner, spans);
    if (top == count) break;
    wait = top == y ? 2 * wait : 1;
    y = std::min(top + wait, count);
    while (y < count && !rows.may_be_simple(y)) ++y;
    list_others(top, y);
  }
}

}  // namespace

void list_band(State& state, int first_row, int rows, Spans& spans) {
  const Place corner = place_of(state.origin, state.bounds.top + first_row);
#if HWY_TARGET != HWY_SCALAR
  if (ConvexRows::applies(state)) {
    return list_by_turns(ConvexRows(state, first_row), rows, corner, spans,
                         [&](int top, int bottom) HWY_ATTR {
                           list_rows(RecordTable(state, first_row + top, bottom - top), 0,
                                     bottom - top, corner + place_of(0, top), state, spans);
                         });
  }
#endif
  const RecordTable records(state, first_row, rows);
  const auto list_others = [&](int top, int bottom)
                               HWY_ATTR { list_rows(records, top, bottom, corner, state, spans); };
#if HWY_TARGET != HWY_SCALAR
  if (SparseRows::applies(state))
    return list_by_turns(SparseRows(state, records), rows, corner, spans, list_others);
#endif
  list_others(0, rows);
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
