// From chains to the very samples that they enclose.
//
// Once the fill rule has been applied, each crossing toggles all the samples to its right. Within
// its own pixel that is a shift in its lane of a record. The rest it leaves to a carry, which one
// pass takes along the row, and which is also the state of each pixel's last column.

#include "outline/stages.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "outline/samples.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "outline/winding-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::rasterizer::HWY_NAMESPACE {
namespace {

constexpr std::size_t kEnoughRuns = 256;

HWY_INLINE Record differing(const Record& a, const Record& b) {
  return Record::of([&](int i) HWY_ATTR { return a[i] ^ b[i]; });
}

/// A bit for each lane that is not zero.
HWY_INLINE unsigned lane_bits(const Record& record) {
  unsigned all = 0;
  for (int i = 0; i < kParts; ++i) {
    std::uint64_t bits = 0;
    hn::StoreMaskBits(kPart, record[i] != hn::Zero(kPart), reinterpret_cast<std::uint8_t*>(&bits));
    all |= static_cast<unsigned>(bits) << kPartLanes * i;
  }
  return all;
}

class Toggles {
 public:
  HWY_INLINE Toggles(const State& state, SampleRasterizer::Room& room)
      : origin_(state.origin),
        width_(state.bounds.right - state.origin),
        pixels_(reinterpret_cast<Pixel*>(room.toggles.reserve((width_ + 2) * 2 * kRecordLanes))),
        marks_(room.marks.reserve(width_ / 64 + 2)) {}

  /// Takes two pixels at a time, since most records lie within two and a loop would be
  /// mispredicted.
  HWY_INLINE void add(Record rest) {
    while (!rest.is_all_set()) {
      Part least = rest[0];
      for (int i = 1; i < kParts; ++i) least = hn::Min(least, rest[i]);
      const unsigned x = hn::GetLane(hn::MinOfLanes(kPart, least)) / kSampleColumns;
      const Record first = toggle(rest, x);
      rest = either(rest, either(first, toggle(rest, x + 1)));
    }
  }

  /// Appends the runs of the row `y`, and leaves all zeros.
  HWY_INLINE SampleRun* take_runs(int y, SampleRun* out) {
    constexpr unsigned kEveryRow = (1U << kSampleRows) - 1;
    const auto add_run = [&](int left, int right, const Record& columns, unsigned last_column,
                             bool is_wanted) HWY_ATTR {
      auto* const lanes = reinterpret_cast<std::uint16_t*>(&out->samples);
      columns.store(lanes);
      const auto last = static_cast<std::uint16_t>(last_column);
      std::memcpy(lanes + kSampleRows, &last, sizeof last);
      out->start = place_of(origin_ + left, y);
      out->length = static_cast<std::uint16_t>(right - left);
      out->is_whole = (last_column == kEveryRow) &
                      either(columns, Record::load(kSpareLane.data())).is_all_set();
      out += is_wanted ? 1 : 0;
    };
    Record carry = Record::all(0);
    unsigned carried = 0;
    int next = 0;
    for (int word = 0; word <= width_ / 64; ++word) {
      for (std::uint64_t marks = std::exchange(marks_[word], 0); marks != 0; marks &= marks - 1) {
        const int x = 64 * word + std::countr_zero(marks);
        add_run(next, x, carry, carried, (next < x) & (carried != 0));
        const Record columns = differing(pixels_[x].columns, carry);
        carry = differing(pixels_[x].carry, carry);
        carried = lane_bits(carry);
        pixels_[x] = {Record::all(0), Record::all(0)};
        next = x + 1;
        add_run(x, next, columns, carried, (x < width_) & ((lane_bits(columns) | carried) != 0));
      }
    }
    return out;
  }

 private:
  struct Pixel {
    Record columns;  ///< The first 16.
    Record carry;
  };

  /// Applies the crossings that lie in the pixel `x`, and sets all the bits of their lanes.
  HWY_INLINE Record toggle(const Record& crossings, unsigned x) {
    const Record columns = Record::of([&](int i) HWY_ATTR {
      return crossings[i] - hn::Set(kPart, static_cast<std::uint16_t>(x * kSampleColumns));
    });
    const Record is_here = where_at_most(columns, Record::all(16));
    const Record has_bit = where_at_most(columns, Record::all(15));
    Pixel& pixel = pixels_[x];
    pixel.columns = Record::of([&](int i) HWY_ATTR {
      return pixel.columns[i] ^ (has_bit[i] << (columns[i] & hn::Set(kPart, 15)));
    });
    pixel.carry = differing(pixel.carry, is_here);
    marks_[x / 64] |= std::uint64_t{lane_bits(is_here) != 0} << x % 64;
    return is_here;
  }

  int origin_;
  int width_;
  Pixel* pixels_;
  std::uint64_t* marks_;
};

/// The nonzero rule for a row that has too many records to sort them lane by lane.
void wind_crowd(const RecordList& falling, const RecordList& rising,
                std::vector<std::uint32_t>& crowd, Toggles& toggles) {
  for (unsigned lane = 0; lane < kSampleRows; ++lane) {
    crowd.clear();
    for (const auto& [list, rises] : {std::pair(falling, 0U), std::pair(rising, 1U)}) {
      for (const std::uint32_t start : std::span(list.starts, list.count)) {
        if (const unsigned crossing = list.crossings[start + lane]; crossing != kNoCrossing)
          crowd.push_back(2 * crossing + rises);
      }
    }
    std::ranges::sort(crowd);
    for (int winding = 0; const std::uint32_t entry : crowd) {
      const bool was_outside = winding == 0;
      winding += entry % 2 == 0 ? 1 : -1;
      if (!was_outside && winding != 0) continue;
      std::array<std::uint16_t, kRecordLanes> only;
      only.fill(kNoCrossing);
      only[lane] = static_cast<std::uint16_t>(entry / 2);
      toggles.add(Record::load(only.data()));
    }
  }
}

}  // namespace

void list_samples(State& state, SampleRasterizer::Room& room, const SampleRasterizer::Sink& sink) {
  const int most = most_to_sort(state);
  auto* const sorted =
      reinterpret_cast<Record*>(state.sorted.reserve(2 * (most + kSortedBlock) * kRecordLanes));
  auto* const stretches =
      reinterpret_cast<Stretch*>(state.stretches.reserve((most + 1) * sizeof(Stretch)));
  constexpr int kMostRecords = 1 << 16;
  const int band_rows =
      std::clamp(kMostRecords / (state.chain_count + 1), 4, OutlineRasterizer::kMostBandRows);
  Toggles toggles(state, room);
  SampleRun* const runs = room.runs.reserve(kEnoughRuns + OutlineRasterizer::kWidest + 2);

  for (int first = 0; first < state.bounds.height(); first += band_rows) {
    const int rows = std::min(band_rows, state.bounds.height() - first);
    const RecordTable records(state, first, rows);
    for (int y = 0; y < rows; ++y) {
      const RecordList falling = records.falling(y);
      const RecordList rising = records.rising(y);
      const int count = falling.count + rising.count;
      if (count == 0) continue;
      if (count == 2 || state.rule == FillRule::evenodd) {
        for (int i = 0; i < falling.count; ++i) toggles.add(falling(i));
        for (int i = 0; i < rising.count; ++i) toggles.add(rising(i));
      } else if (count > most) {
        wind_crowd(falling, rising, room.crowd, toggles);
      } else {
        for (const Stretch& stretch :
             std::span(stretches, wind_nonzero(falling, rising, sorted, 0, stretches))) {
          toggles.add(stretch.enter);
          toggles.add(stretch.leave);
        }
      }
      room.run_count =
          toggles.take_runs(state.bounds.top + first + y, runs + room.run_count) - runs;
      if (room.run_count >= kEnoughRuns) sink({runs, std::exchange(room.run_count, 0)});
    }
  }
}

}  // namespace trapeze::rasterizer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::rasterizer {

TRAPEZE_KERNEL(list_samples);

void list_samples(OutlineRasterizer::State& state, SampleRasterizer::Room& room,
                  const SampleRasterizer::Sink& sink) {
  TRAPEZE_DISPATCH(list_samples)(state, room, sink);
}

}  // namespace trapeze::rasterizer
#endif
