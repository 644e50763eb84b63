// From chains to the very samples that they enclose.
//
// Once the fill rule has been applied, each crossing toggles all the samples to its right. A pixel
// has a word for each of its sample rows, in which a crossing toggles the bits from its own
// upwards. So the top bit says whether the row is toggled for the pixels beyond, and one pass
// carries that on.

#include "outline/stages.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "outline/samples.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "outline/winding-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::rasterizer::HWY_NAMESPACE {
namespace {

/// A word for each lane of a record.
using RowBits = std::array<std::uint32_t, kRecordLanes>;

/// Its loops over the lanes are simple enough for a compiler to make vectors of.
class Toggles {
 public:
  HWY_INLINE Toggles(const State& state, SampleRasterizer::Room& room)
      : origin_(state.origin),
        width_(state.bounds.right - state.origin),
        toggles_(reinterpret_cast<RowBits*>(room.toggles.reserve((width_ + 1) * kRecordLanes))),
        marks_(room.marks.reserve(width_ / 64 + 1)),
        runs_(room.runs.reserve(2 * width_ + 2)) {}

  HWY_INLINE void add(unsigned lane, unsigned crossing) {
    toggles_[crossing / kSampleColumns][lane] ^= ~0U << crossing % kSampleColumns;
    mark(crossing / kSampleColumns);
  }

  HWY_INLINE void add(const Record& record) {
    std::array<std::uint16_t, kRecordLanes> crossings;
    record.store(crossings.data());
    std::uint16_t least = kNoCrossing;
    std::uint16_t end = 0;
    HWY_UNROLL(1)
    for (const std::uint16_t crossing : crossings) {
      least = std::min(least, crossing);
      end = std::max(end, static_cast<std::uint16_t>(crossing + 1));
    }
    if (end - least > 8 * kSampleColumns) {
      for (unsigned lane = 0; lane < kSampleRows; ++lane) {
        if (crossings[lane] != kNoCrossing) add(lane, crossings[lane]);
      }
      return;
    }
    for (unsigned x = least / kSampleColumns; x * kSampleColumns < end; ++x) {
      RowBits& pixel = toggles_[x];
      HWY_UNROLL(1)
      for (int lane = 0; lane < kRecordLanes; ++lane) {
        const std::uint32_t column = crossings[lane] - x * kSampleColumns;
        pixel[lane] ^= (column < kSampleColumns ? ~0U : 0U) << column % 32;
      }
      mark(x);
    }
  }

  /// Leaves all zeros.
  HWY_INLINE std::span<const SampleRun> take_runs() {
    SampleRun* out = runs_;
    const auto add_run = [&](int left, int right, const RowBits& bits) HWY_ATTR {
      *out = {origin_ + left, origin_ + right, pack(bits)};
      out += left < width_ && !out->samples.empty() ? 1 : 0;
    };
    RowBits carried{};
    int next = 0;
    for (int word = 0; word <= width_ / 64; ++word) {
      for (std::uint64_t marks = std::exchange(marks_[word], 0); marks != 0; marks &= marks - 1) {
        const int x = 64 * word + std::countr_zero(marks);
        if (next > 0 && next < x) add_run(next, x, carried);
        RowBits bits = std::exchange(toggles_[x], {});
        HWY_UNROLL(1)
        for (int lane = 0; lane < kRecordLanes; ++lane) {
          bits[lane] ^= carried[lane];
          carried[lane] = -(bits[lane] >> 31);
        }
        next = x + 1;
        add_run(x, next, bits);
      }
    }
    return {runs_, out};
  }

 private:
  HWY_INLINE void mark(unsigned x) { marks_[x / 64] |= std::uint64_t{1} << x % 64; }

  HWY_INLINE static SampleSet pack(const RowBits& bits) {
    std::array<std::uint16_t, kRecordLanes> rows;
    std::uint32_t last_column = 0;
    HWY_UNROLL(1)
    for (unsigned lane = 0; lane < kRecordLanes; ++lane) {
      rows[lane] = static_cast<std::uint16_t>(bits[lane]);
      last_column |= (bits[lane] >> 16 & 1) << lane;
    }
    auto samples = std::bit_cast<SampleSet>(rows);
    samples.words[3] |= std::uint64_t{last_column} << 48;
    return samples;
  }

  int origin_;
  int width_;
  RowBits* toggles_;
  std::uint64_t* marks_;
  SampleRun* runs_;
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
      if (was_outside || winding == 0) toggles.add(lane, entry / 2);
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
      sink(state.bounds.top + first + y, toggles.take_runs());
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
