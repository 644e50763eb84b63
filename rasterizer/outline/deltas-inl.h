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

#include "outline/window-inl.h"

#include <rasterizer/outline_rasterizer.h>
#include <rasterizer/quads-inl.h>

#include <bit>
#include <span>
#include <utility>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

class Deltas {
 public:
  HWY_INLINE Deltas(rasterizer::OutlineRasterizer::State& state, int rows)
      // An edge along the right side has its delta in the pixel after the last.
      : stride_(rasterizer::cell_ceil(state.bounds.right - state.origin + 1)),
        deltas_(state.deltas.reserve(row(rows) + 2 * kCell)),
        marks_(state.marks.reserve(row(rows) / kCell + 2 * kMarksInWord)) {}

  /// Where a row starts.
  unsigned row(int y) const { return y * stride_; }

  void add(unsigned pixel, int change) const {
    deltas_[pixel] = static_cast<std::uint8_t>(deltas_[pixel] + change);
    marks_[pixel / kCell] = kMarked;
  }

  /// Covers the samples from the crossings that enter rightwards, and uncovers those from the ones
  /// that leave. It spoils the stretches.
  HWY_NOINLINE void deposit(Stretch* const first, Stretch* end) const {
#if HWY_TARGET == HWY_SCALAR
    for (Stretch& stretch : std::span(first, end)) deposit_windows(stretch);
#else
    constexpr int kAtOnce = 64;
    Windows windows[2 * kAtOnce];
    unsigned rows[2 * kAtOnce];
    std::size_t count = 0;
    for (Stretch* some = first; some < end; some += kAtOnce) {
      // A bit for each. In a list, the loads of one turn would wait for the store of the last.
      std::uint64_t left = ~std::uint64_t{0} >> std::max<std::ptrdiff_t>(kAtOnce - (end - some), 0);
      do {
        for (std::uint64_t bits = left; bits != 0; bits &= bits - 1, ++count) {
          const int i = std::countr_zero(bits);
          Stretch& stretch = some[i];
          windows[count] = Windows::take(stretch);
          rows[count] = stretch.row;
          left ^= std::uint64_t{both(stretch.enter, stretch.leave).is_all_set()} << i;
        }
        if (count > kAtOnce) add_windows({windows, std::exchange(count, 0)}, rows);
      } while (left != 0);
    }
    add_windows({windows, count}, rows);
#endif
  }

  /// Adds the coverage of its first rows to `spans`, and leaves all zeros. They start at `corner`.
  HWY_NOINLINE void take_spans(int rows, rasterizer::Place corner, rasterizer::Spans& spans) const {
    const unsigned cells_in_row = stride_ / kCell;
    const unsigned reciprocal = (1U << kReciprocalBits) / cells_in_row + 1;
    const rasterizer::Destination destination = spans.destination.from(corner);
    const Deltas self = *this;
    Lister lister(spans);
    // Each row ends with no coverage, so the band is summed as if it were one long row.
    for (unsigned first = 0; first <= rows * cells_in_row; first += kMarksInWord) {
      for (std::uint64_t marks = self.take_marks(first); marks != 0; marks &= marks - 1) {
        const unsigned cell = first + std::countr_zero(marks);
        const unsigned y = cell * reciprocal >> kReciprocalBits;
        const unsigned x = cell * kCell - y * self.stride_;
        destination.prefetch(x + kCell / 2, y);
        lister.take_cell(self.deltas_ + cell * kCell, corner + x + (y << 16));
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
        : quads_(spans, spans.quad_count), run_(&spans.runs[spans.run_count]) {}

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
  /// It spoils them. `rows` has the start of each one's.
  HWY_NOINLINE void add_windows(std::span<Windows> all, const unsigned* rows) const {
    const Deltas self = *this;  // Stores to the deltas cannot alias a copy.
    for (Windows& windows : all) windows.upper = Windows::differences(windows.counts());
    for (const Windows& windows : all) {
      const std::uint16_t* deltas = Windows::lanes_of(windows.upper);
      const std::size_t row = *rows++;
      self.add_window<1>(row + windows.column(0), deltas);
      self.add_window<-1>(row + windows.column(1), deltas + Windows::kPixels);
    }
  }

  /// Neighbouring windows overlap. A store can only be forwarded to a load of the same bytes, so
  /// the deltas are shifted to fall on two aligned words.
  template <int kSign>
  HWY_INLINE void add_window(std::size_t pixel, const std::uint16_t* deltas) const {
    constexpr hn::Full128<std::uint8_t> kBytes;
    constexpr hn::Half<decltype(kBytes)> kWord;
    constexpr std::uint8_t k0 = 0x80;
    alignas(32) static constexpr std::uint8_t kLowBytes[] = {
        k0, k0, k0, k0, k0, k0, k0, k0, 0, 2, 4, 6, 8, 10, 12, 14, k0, k0, k0, k0, k0, k0, k0, k0};
    const std::size_t first = pixel & -8;
    const auto shifted =
        hn::TableLookupBytesOr0(hn::Load(kBytes, reinterpret_cast<const std::uint8_t*>(deltas)),
                                hn::LoadU(kBytes, kLowBytes + (8 + first - pixel)));
    const auto add_word = [&](auto change, std::uint8_t* word) HWY_ATTR {
      const auto before = hn::LoadU(kWord, word);
      hn::StoreU(kSign > 0 ? before + change : before - change, kWord, word);
    };
    add_word(hn::LowerHalf(kWord, shifted), deltas_ + first);
    add_word(hn::UpperHalf(kWord, shifted), deltas_ + first + 8);
    marks_[pixel / kCell] = marks_[(pixel + 7) / kCell] = kMarked;
  }
#endif

  unsigned stride_;
  std::uint8_t* deltas_;
  std::uint8_t* marks_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
