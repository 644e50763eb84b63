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

constexpr std::size_t kEnoughPixels = 256;

HWY_INLINE Record differing(const Record& a, const Record& b) {
  return Record::of([&](int i) HWY_ATTR { return a[i] ^ b[i]; });
}

template <typename Tag>
HWY_INLINE std::uint64_t bits_of(Tag lanes, hn::Mask<Tag> mask) {
  std::uint64_t bits = 0;
  hn::StoreMaskBits(lanes, mask, reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
}

/// A bit for each lane that is set, of a record whose other lanes are zero.
HWY_INLINE unsigned lane_bits(const Record& record) {
  unsigned all = 0;
  for (int i = 0; i < kParts; ++i)
    all |= static_cast<unsigned>(bits_of(kPart, hn::MaskFromVec(record[i]))) << kPartLanes * i;
  return all;
}

/// 1 if any bit is set, and else 0.
HWY_INLINE unsigned any_of(const Record& record) {
  Part all = record[0];
  for (int i = 1; i < kParts; ++i) all |= record[i];
  return hn::AllTrue(kPart, all == hn::Zero(kPart)) ? 0 : 1;
}

HWY_INLINE Record minus(const Record& record, unsigned value) {
  return Record::of([&](int i) HWY_ATTR {
    return record[i] - hn::Set(kPart, static_cast<std::uint16_t>(value));
  });
}

HWY_INLINE unsigned least_of(const Record& record) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
  const hn::Half<decltype(kPart)> half;
  const auto lesser = hn::Min(hn::LowerHalf(half, record[0]), hn::UpperHalf(half, record[0]));
  return _mm_cvtsi128_si32(_mm_minpos_epu16(lesser.raw)) & 0xFFFF;
#else
  Part least = record[0];
  for (int i = 1; i < kParts; ++i) least = hn::Min(least, record[i]);
  return hn::GetLane(hn::MinOfLanes(kPart, least));
#endif
}

/// In each lane, the bits from the one that it names up, if any.
HWY_INLINE Record bits_from(const Record& first) {
  return Record::of([&](int i) HWY_ATTR {
#if HWY_TARGET == HWY_SCALAR
    return hn::Set(kPart,
                   static_cast<std::uint16_t>(0xFFFF << std::min<int>(hn::GetLane(first[i]), 16)));
#else
    // Each byte looks its bits up, by how many of them lie below the first.
    const hn::Repartition<std::uint8_t, decltype(kPart)> bytes;
    const Part twice =
        hn::Min(first[i], constant<kEachHalf * 16>(kPart)) * constant<kEachHalf * 0x0101>(kPart);
    const auto below =
        hn::Min(hn::SaturatedSub(hn::BitCast(bytes, twice), constant<kEachHalf * 0x0800>(bytes)),
                constant<kEachByte * 8>(bytes));
    return hn::BitCast(kPart, hn::TableLookupBytes(constant<0x80C0E0F0F8FCFEFF, 0>(bytes), below));
#endif
  });
}

/// The crossings of a band of rows, by the pixels that they lie in.
class Toggles {
 public:
  /// In a band. Each row has up to three more than the shape is wide.
  static constexpr int kMostPixels = 1 << 12;
  static_assert(kMostPixels >= OutlineRasterizer::kWidest + 3);

  HWY_INLINE Toggles(const State& state, SampleRasterizer::Room& room)
      : stride_((state.bounds.right - state.origin + 2) | 1),
        pixels_(reinterpret_cast<Pixel*>(room.toggles.reserve(kMostPixels * 2 * kRecordLanes))),
        marks_(room.marks.reserve(kMostPixels)),
        marked_(room.marked.reserve(kMostPixels + kAtOnce)) {}

  int most_rows() const { return static_cast<int>(kMostPixels / stride_); }
  /// Where a row starts.
  unsigned row(int y) const { return y * stride_; }

  /// Takes two pixels of each record at a time. Most lie within two, and the others wait for the
  /// next pass, since a loop for each would be mispredicted. It spoils the stretches.
  HWY_NOINLINE void add(Stretch* const first, Stretch* end) const {
    const Toggles self = *this;  // Stores to the pixels cannot alias a copy.
    while (end != first) {
      Stretch* unfinished = first;
      for (const Stretch& stretch : std::span(first, end)) {
        const unsigned row = stretch.row;
        const Record enter = self.toggle_two(stretch.enter, row);
        const Record leave = self.toggle_two(stretch.leave, row);
        *unfinished = {enter, leave, row};
        unfinished += both(enter, leave).is_all_set() ? 0 : 1;
      }
      end = unfinished;
    }
  }

  /// Adds some rows to the room's lists, and leaves all zeros. The first starts at `corner`.
  HWY_NOINLINE void take(int rows, Place corner, SampleRasterizer::Room& room) const {
    constexpr unsigned kEveryRow = (1U << kSampleRows) - 1;
    const Toggles self = *this;
    EdgePixel* pixel = &room.pixels[room.pixel_count];
    InnerRun* run = &room.runs[room.run_count];
    const auto put_pixel = [&](Place place, const Record& columns, unsigned last_column) HWY_ATTR {
      auto* const lanes = reinterpret_cast<std::uint16_t*>(&pixel->samples);
      columns.store(lanes);
      const auto last = static_cast<std::uint16_t>(last_column);
      std::memcpy(lanes + kSampleRows, &last, sizeof last);
      pixel->place = place;
    };
    // Each row ends with no carry, so the band is taken as if it were one long row.
    Record carry = Record::all(0);
    unsigned carried = 0;
    Place next = 0;
    const unsigned to_next_row = place_of(0, 1) - stride_;
    const unsigned reciprocal = (1U << kReciprocalBits) / stride_ + 1;
    for (const std::uint32_t index : list_marked(rows)) {
      const auto y = static_cast<unsigned>(std::uint64_t{index} * reciprocal >> kReciprocalBits);
      const Place place = corner + index + y * to_next_row;
      // Only an edge that is all but level leaves some sample rows inside between its crossings.
      // Either factor alone would be a mispredicted branch.
      if (std::uint64_t{place - next} * ((carried + 1) & (kEveryRow - 1)) != 0) [[unlikely]] {
        for (; next != place; ++next, ++pixel) put_pixel(next, carry, carried);
      }
      *run = {next, static_cast<int>(place - next)};
      run += (next != place) & (carried != 0);
      Pixel& toggles = self.pixels_[index];
      const Record columns = differing(toggles.columns, carry);
      carry = differing(toggles.carry, carry);
      carried = lane_bits(carry);
      toggles = {Record::all(0), Record::all(0)};
      self.marks_[index] = 0;
      next = place + 1;
      put_pixel(place, columns, carried);
      pixel += any_of(either(columns, carry));
    }
    room.pixel_count = pixel - room.pixels.data();
    room.run_count = run - room.runs.data();
  }

 private:
  static constexpr unsigned kMarksInWord = 64;
  static constexpr std::uint8_t kMarked = 0xFF;
  static constexpr int kAtOnce = 4;
  /// Enough to divide exactly among those pixels.
  static constexpr int kReciprocalBits = 24;

  struct Pixel {
    Record columns;  ///< The first 16.
    Record carry;
  };

  /// A bit for each of the next 64 marks.
  HWY_INLINE std::uint64_t marks_from(unsigned first) const {
    constexpr hn::CappedTag<std::uint8_t, kMarksInWord> kMarks;
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < kMarksInWord; i += hn::MaxLanes(kMarks))
      word |= bits_of(kMarks, hn::MaskFromVec(hn::Load(kMarks, marks_ + first + i))) << i;
    return word;
  }

  /// The pixels that have crossings, in order. Neither of its passes has a branch that depends on
  /// where the edges lie, unless they crowd.
  HWY_INLINE std::span<const std::uint32_t> list_marked(int rows) const {
    struct Word {
      std::uint64_t marks;
      unsigned first;
    };
    std::array<Word, kMostPixels / kMarksInWord> words;
    Word* end = words.data();
    for (unsigned first = 0; first < row(rows); first += kMarksInWord) {
      const std::uint64_t marks = marks_from(first);
      *end = {marks, first};
      end += marks != 0 ? 1 : 0;
    }
    std::uint32_t* out = marked_;
    for (auto [marks, first] : std::span(words.data(), end)) {
      std::uint32_t* next = std::exchange(out, out + __builtin_popcountll(marks));
      do {
        for (int i = 0; i < kAtOnce; ++i, marks &= marks - 1)
          *next++ = first + std::countr_zero(marks | 1ULL << 63);
      } while (marks != 0);
    }
    return {marked_, out};
  }

  /// Applies the crossings in a record's first two pixels, and returns it without them.
  HWY_INLINE Record toggle_two(const Record& crossings, unsigned row) const {
    // This divides by 17, and takes an empty record to column 0.
    const unsigned x = ((least_of(crossings) + 1) & 0xFFFF) * kFineGrid.x.step >> 16;
    const std::size_t index = row + x;
    const Record columns = minus(crossings, x * kSampleColumns);
    const Record first = toggle(columns, pixels_[index]);
    const Record second = toggle(minus(columns, kSampleColumns), pixels_[index + 1]);
    marks_[index] = kMarked;
    // The top byte of the negation is a mark if any lane is set, with no branch.
    marks_[index + 1] |= static_cast<std::uint8_t>(-lane_bits(second) >> 24);
    return either(crossings, either(first, second));
  }

  /// Applies the crossings that lie in a pixel, and sets all the bits of their lanes.
  HWY_INLINE static Record toggle(const Record& columns, Pixel& pixel) {
    const Record is_here = where_at_most(columns, Record::all(16));
    pixel.columns = differing(pixel.columns, bits_from(columns));
    pixel.carry = differing(pixel.carry, is_here);
    return is_here;
  }

  /// An edge along the right side lies in the pixel after the last, and is tried in the next too.
  unsigned stride_;
  Pixel* pixels_;
  std::uint8_t* marks_;
  std::uint32_t* marked_;
};

/// The nonzero rule for a row that has too many records to sort them lane by lane.
void wind_crowd(const RowRecords& records, unsigned row, std::vector<std::uint32_t>& crowd,
                const Toggles& toggles) {
  for (unsigned lane = 0; lane < kSampleRows; ++lane) {
    crowd.clear();
    for (unsigned kind = 0; kind < kChainKinds; ++kind) {
      const RecordList& list = records[kind];
      for (const std::uint32_t start : std::span(list.starts, list.count)) {
        if (const unsigned crossing = list.crossings[start + lane]; crossing != kNoCrossing)
          crowd.push_back(crossing * kChainKinds + kind);
      }
    }
    std::ranges::sort(crowd);
    for (int winding = 0; const std::uint32_t entry : crowd) {
      const bool was_outside = winding == 0;
      winding += kWindings[entry % kChainKinds];
      if (!was_outside && winding != 0) continue;
      std::array<std::uint16_t, kRecordLanes> only;
      only.fill(kNoCrossing);
      only[lane] = static_cast<std::uint16_t>(entry / kChainKinds);
      Stretch alone{Record::load(only.data()), Record::all(kNoCrossing), row};
      toggles.add(&alone, &alone + 1);
    }
  }
}

}  // namespace

void list_samples(State& state, SampleRasterizer::Room& room, const SampleRasterizer::Sink& sink) {
  const int most = most_to_sort(state);
  auto* const sorted =
      reinterpret_cast<Record*>(state.sorted.reserve(2 * (most + kSortedBlock) * kRecordLanes));
  constexpr int kEnoughStretches = 64;
  auto* const stretches = reinterpret_cast<Stretch*>(
      state.stretches.reserve((kEnoughStretches + most + 1) * sizeof(Stretch)));
  const Toggles toggles(state, room);
  constexpr int kMostRecords = 1 << 16;
  const int table_rows =
      std::clamp(kMostRecords / (state.chain_count() + 1), 4, OutlineRasterizer::kMostBandRows);
  room.pixels.reserve(kEnoughPixels + Toggles::kMostPixels);
  room.runs.reserve(kEnoughPixels + Toggles::kMostPixels);

  for (int first = 0; first < state.bounds.height(); first += table_rows) {
    const int rows = std::min(table_rows, state.bounds.height() - first);
    const RecordTable records(state, first, rows);
    for (int top = 0; top < rows; top += toggles.most_rows()) {
      const int band_rows = std::min(toggles.most_rows(), rows - top);
      Stretch* end = stretches;
      for (int y = 0; y < band_rows; ++y) {
        const RecordList falling = records.list(top + y, kFalling);
        const RecordList rising = records.list(top + y, kRising);
        const int count = falling.count + rising.count;
        if (state.has_heavy_chains()) [[unlikely]] {
          if (!wind_heavy(records.row(top + y), most, sorted, toggles.row(y), end))
            wind_crowd(records.row(top + y), toggles.row(y), room.crowd, toggles);
        } else if (count == 2 || state.rule == FillRule::evenodd) {
          for (int i = 0; i < std::max(falling.count, rising.count); ++i) {
            *end++ = {falling(i), rising(i), toggles.row(y)};
            if (end - stretches >= kEnoughStretches)
              toggles.add(stretches, std::exchange(end, stretches));
          }
        } else if (count > most) {
          wind_crowd(records.row(top + y), toggles.row(y), room.crowd, toggles);
        } else if (count > 0) {
          end = wind_nonzero(falling, rising, sorted, toggles.row(y), end);
        }
        if (end - stretches >= kEnoughStretches)
          toggles.add(stretches, std::exchange(end, stretches));
      }
      toggles.add(stretches, end);
      toggles.take(band_rows, place_of(state.origin, state.bounds.top + first + top), room);
      if (std::max(room.pixel_count, room.run_count) >= kEnoughPixels) sink(room.take());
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
