// A band's coverage, as the difference of each pixel from the one to its left.
//
// A fill covers a sample at most once, so a pixel's count fits a byte, and so do the differences
// modulo 256. They are zero except near an edge, and a mark for each cell says where that is.

#if defined(TRAPEZE_DELTAS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_DELTAS_INL_H
#undef TRAPEZE_DELTAS_INL_H
#else
#define TRAPEZE_DELTAS_INL_H
#endif

#include "outline/record-inl.h"

#include <rasterizer/outline_rasterizer.h>
#include <rasterizer/quads-inl.h>

#include <bit>
#include <span>
#include <utility>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// On each sample row of a row of pixels, where a fill begins and where one ends.
struct Stretch {
  Record enter;
  Record leave;
  unsigned row;  ///< Where its deltas start.
};

class Deltas {
 public:
  HWY_INLINE Deltas(rasterizer::OutlineRasterizer::State& state, int rows)
      // An edge along the right side has its delta in the pixel after the last.
      : stride_(rasterizer::cell_ceil(state.bounds.right - state.origin + 1)),
        cells_(stride_ / kCell * rows),
        deltas_(state.deltas.reserve(cells_ * kCell + 2 * kCell)),
        marks_(state.marks.reserve(cells_ + 2 * kMarksInWord)) {}

  /// Where a row starts.
  unsigned row(int y) const { return y * stride_; }

  void add(unsigned pixel, int change) const {
    deltas_[pixel] = static_cast<std::uint8_t>(deltas_[pixel] + change);
    marks_[pixel / kCell] = kMarked;
  }

  /// Covers the samples from the crossings that enter rightwards, and uncovers those from the ones
  /// that leave. It spoils the stretches.
  HWY_NOINLINE void deposit(Stretch* const first, Stretch* end) const {
    const Deltas self = *this;  // Stores to the deltas cannot alias a copy.
    while (end != first) {
      Stretch* unfinished = first;
      for (const Stretch& stretch : std::span(first, end)) {
        Stretch rest = stretch;
        self.deposit_windows(rest);
        if (!both(rest.enter, rest.leave).is_all_set()) *unfinished++ = rest;
      }
      end = unfinished;
    }
  }

  /// Lists the coverage, and leaves all zeros. The first pixel of the first row lies at `corner`.
  HWY_NOINLINE void take_spans(rasterizer::Place corner, rasterizer::Spans& spans) const {
    const unsigned cells_in_row = stride_ / kCell;
    const unsigned reciprocal = (1U << kReciprocalBits) / cells_in_row + 1;
    const unsigned to_next_row = rasterizer::place_of(0, 1) - stride_;
    const Deltas self = *this;
    Lister lister(spans);
    // Each row ends with no coverage, so the band is summed as if it were one long row.
    for (unsigned first = 0; first <= self.cells_; first += kMarksInWord) {
      for (std::uint64_t marks = self.take_marks(first); marks != 0; marks &= marks - 1) {
        const unsigned cell = first + std::countr_zero(marks);
        const unsigned y = cell * reciprocal >> kReciprocalBits;
        lister.take_cell(self.deltas_ + cell * kCell, corner + cell * kCell + y * to_next_row);
      }
    }
    lister.finish(spans);
  }

 private:
  static constexpr unsigned kCell = rasterizer::kCell;
  static constexpr unsigned kMarksInWord = 64;
  static constexpr std::uint8_t kMarked = 0xFF;
  /// Enough to divide exactly among 64 rows of 241 cells, and few enough for 32 bits.
  static constexpr int kReciprocalBits = 24;

  /// Sums the marked cells in order. Each gives its quads that have any coverage, and the run that
  /// leads up to it.
  class Lister {
   public:
    HWY_INLINE explicit Lister(const rasterizer::Spans& spans)
        : quads_(spans), run_(spans.runs.data()) {}

    HWY_INLINE void take_cell(std::uint8_t* deltas, rasterizer::Place place) {
      *run_ = {end_, static_cast<std::uint16_t>(place - end_), count_};
      run_ += static_cast<int>(place != end_) & static_cast<int>(count_ != 0);
      end_ = place + kCell;
#if HWY_TARGET == HWY_SCALAR
      for (; place < end_; place += rasterizer::kQuad) {
        std::uint32_t quad = 0;
        for (int i = 0; i < rasterizer::kQuad; ++i) {
          count_ = (count_ + std::exchange(*deltas++, 0)) & 0xFF;
          quad |= std::uint32_t{count_} << 8 * i;
        }
        quads_.add_quad(place, quad);
      }
#else
      auto sums = hn::Load(kBytes, deltas);
      hn::Store(hn::Zero(kBytes), kBytes, deltas);
      sums += hn::ShiftLeftBytes<1>(kBytes, sums);
      sums += hn::ShiftLeftBytes<2>(kBytes, sums);
      sums += hn::ShiftLeftBytes<4>(kBytes, sums);
      sums += hn::ShiftLeftBytes<8>(kBytes, sums);
      quads_.add_cell(place, hn::BitCast(kQuadWords, sums + counts_));
      counts_ += hn::TableLookupBytes(sums, hn::Set(kBytes, kCell - 1));
      count_ = hn::GetLane(counts_);
#endif
    }

    HWY_INLINE void finish(rasterizer::Spans& spans) const {
      spans.quad_count = quads_.count();
      spans.run_count = static_cast<int>(run_ - spans.runs.data());
    }

   private:
#if HWY_TARGET != HWY_SCALAR
    static constexpr hn::Full128<std::uint8_t> kBytes{};
    decltype(hn::Zero(kBytes)) counts_ = hn::Zero(kBytes);  ///< `count_` in every lane.
#endif
    QuadWriter quads_;
    rasterizer::Run* run_;
    rasterizer::Place end_ = 0;  ///< Of the last cell.
    std::uint16_t count_ = 0;    ///< The coverage there.
  };

  /// Clears the marks of 64 cells, and returns a bit for each.
  HWY_INLINE std::uint64_t take_marks(unsigned first) const {
    constexpr hn::CappedTag<std::uint8_t, kMarksInWord> kMarks;
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < kMarksInWord; i += hn::MaxLanes(kMarks)) {
      std::uint64_t bits = 0;
      hn::StoreMaskBits(kMarks, hn::MaskFromVec(hn::Load(kMarks, marks_ + first + i)),
                        reinterpret_cast<std::uint8_t*>(&bits));
      hn::Store(hn::Zero(kMarks), kMarks, marks_ + first + i);
      word |= bits << i;
    }
    return word;
  }

#if HWY_TARGET == HWY_SCALAR
  void deposit_windows(Stretch& stretch) const {
    for (const auto& [record, sign] :
         {std::pair(&stretch.enter, 1), std::pair(&stretch.leave, -1)}) {
      for (Part& lane : record->parts) {
        const int crossing = hn::GetLane(std::exchange(lane, hn::Set(kPart, kNoCrossing)));
        if (crossing == kNoCrossing) continue;
        const int before = crossing % kSampleColumns;
        add(stretch.row + crossing / kSampleColumns, sign * (kSampleColumns - before));
        add(stretch.row + crossing / kSampleColumns + 1, sign * before);
      }
    }
  }
#else
  /// Eight deltas in each 128-bit block, and the column at which they start in all its lanes.
  struct Windows {
    Part column;
    Part deltas;
  };

  /// Deposits the crossings that lie in the first window of each record, and removes them.
  HWY_INLINE void deposit_windows(Stretch& stretch) const {
    auto& [enter, leave, row] = stretch;
#if HWY_TARGET <= HWY_AVX2
    constexpr hn::Half<decltype(kPart)> kBlock;
    Part upper = hn::ConcatLowerLower(kPart, leave[0], enter[0]);
    Part lower = hn::ConcatUpperUpper(kPart, leave[0], enter[0]);
    const auto [column, deltas] = take_windows(upper, lower);
    add_window<1>(row + hn::GetLane(column), hn::LowerHalf(deltas));
    add_window<-1>(row + hn::GetLane(hn::UpperHalf(kBlock, column)), hn::UpperHalf(kBlock, deltas));
    enter = {hn::ConcatLowerLower(kPart, lower, upper)};
    leave = {hn::ConcatUpperUpper(kPart, lower, upper)};
#else
    const Windows first = take_windows(enter.parts[0], enter.parts[1]);
    add_window<1>(row + hn::GetLane(first.column), first.deltas);
    const Windows second = take_windows(leave.parts[0], leave.parts[1]);
    add_window<-1>(row + hn::GetLane(second.column), second.deltas);
#endif
  }

  /// Works on a record in each 128-bit block: its first eight lanes are in `upper`, and the others
  /// in `lower`.
  ///
  /// A window of seven pixels starts at the leftmost crossing. Left of the k-th boundary between
  /// pixels, a lane covers `max(0, 17 k - crossing)` samples. The sum of that over the lanes, taken
  /// at eight boundaries and differenced twice, gives eight deltas. Lanes that lie beyond wait for
  /// the next window, which only an edge flatter than one in six needs.
  HWY_INLINE static Windows take_windows(Part& upper, Part& lower) {
    constexpr hn::Repartition<std::uint8_t, decltype(kPart)> kBytes;
    constexpr hn::Repartition<std::int16_t, decltype(kPart)> kSigned;
    constexpr hn::Repartition<std::int32_t, decltype(kPart)> kWide;
    constexpr int kWindow = 7;
    constexpr std::uint64_t kPixel = kEachHalf * kSampleColumns;

    Part least = hn::Min(upper, lower);
    least = hn::Min(least, hn::CombineShiftRightBytes<8>(kPart, least, least));
    least = hn::Min(least, hn::CombineShiftRightBytes<4>(kPart, least, least));
    least = hn::Min(least, hn::CombineShiftRightBytes<2>(kPart, least, least));
    // This divides by 17, and takes an empty record to column 0.
    const Part column = hn::MulHigh(least + constant<kEachHalf>(kPart),
                                    constant<kEachHalf * kFineGrid.x.step>(kPart));
    const Part end = hn::ShiftLeft<4>(column) + (column + constant<kPixel * kWindow>(kPart));

    // The samples that each lane covers left of the last boundary, as bytes, twice over.
    const auto take = [&](Part& crossings) HWY_ATTR {
      const Part covered = hn::SaturatedSub(end, crossings);
      const Part is_taken = hn::BitCast(
          kPart, hn::VecFromMask(kSigned, hn::BitCast(kSigned, covered) > hn::Zero(kSigned)));
      crossings |= is_taken;
      return hn::TableLookupBytes(
          hn::BitCast(kBytes, covered + (is_taken & constant<kPixel>(kPart))),
          constant<0x0E0C0A0806040200>(kBytes));
    };
    const auto upper_covered = take(upper);
    const auto lower_covered = take(lower);

    // At the boundaries that lie `kBack` and `kBack - 1` pixels before the last.
    const auto sums = [&]<int kBack>(std::integral_constant<int, kBack>) HWY_ATTR {
      constexpr std::uint64_t kStep = kEachByte * kSampleColumns;
      const auto beyond = constant<kStep * kBack, kStep*(kBack - 1)>(kBytes);
      return hn::BitCast(kWide, hn::SumsOf8(hn::SaturatedSub(upper_covered, beyond) +
                                            hn::SaturatedSub(lower_covered, beyond)));
    };
    const auto four_sums = [&]<int kBack>(std::integral_constant<int, kBack> back) HWY_ATTR {
      return hn::BitCast(kWide,
                         pack_blocks(sums(back), sums(std::integral_constant<int, kBack - 2>())));
    };
    Part deltas = hn::BitCast(kPart, pack_blocks(four_sums(std::integral_constant<int, 7>()),
                                                 four_sums(std::integral_constant<int, 3>())));
    deltas -= hn::ShiftLeftBytes<2>(kPart, deltas);
    return {column, deltas - hn::ShiftLeftBytes<2>(kPart, deltas)};
  }

  /// Neighbouring windows overlap. A store can only be forwarded to a load of the same bytes, so
  /// the deltas are shifted to fall on two aligned words.
  template <int kSign, typename Block>
  HWY_INLINE void add_window(std::size_t pixel, Block deltas) const {
    constexpr hn::Full128<std::uint8_t> kBytes;
    constexpr hn::Half<decltype(kBytes)> kWord;
    constexpr std::uint8_t k0 = 0x80;
    alignas(32) static constexpr std::uint8_t kLowBytes[] = {
        k0, k0, k0, k0, k0, k0, k0, k0, 0, 2, 4, 6, 8, 10, 12, 14, k0, k0, k0, k0, k0, k0, k0, k0};
    const auto shifted = hn::TableLookupBytesOr0(hn::BitCast(kBytes, deltas),
                                                 hn::LoadU(kBytes, kLowBytes + 8 - pixel % 8));
    const auto add_word = [&](auto change, std::uint8_t* word) HWY_ATTR {
      const auto before = hn::LoadU(kWord, word);
      hn::StoreU(kSign > 0 ? before + change : before - change, kWord, word);
    };
    add_word(hn::LowerHalf(kWord, shifted), deltas_ + pixel / 8 * 8);
    add_word(hn::UpperHalf(kWord, shifted), deltas_ + pixel / 8 * 8 + 8);
    marks_[pixel / kCell] = marks_[(pixel + 7) / kCell] = kMarked;
  }
#endif

  unsigned stride_;
  unsigned cells_;
  std::uint8_t* deltas_;
  std::uint8_t* marks_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
