// From a record's crossings to the coverage of the pixels that they lie in.
//
// A *window* is the seven pixels from a record's leftmost crossing, and the one after. Crossings
// that lie beyond wait for the next window, which only an edge flatter than one in six needs.

#if defined(TRAPEZE_WINDOW_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_WINDOW_INL_H
#undef TRAPEZE_WINDOW_INL_H
#else
#define TRAPEZE_WINDOW_INL_H
#endif

#include "outline/record-inl.h"

#include <array>
#include <type_traits>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// On each sample row of a row of pixels, where a fill begins and where one ends.
struct Stretch {
  Record enter;
  Record leave;
  unsigned row;  ///< Where its deltas start.
};

#if HWY_TARGET != HWY_SCALAR
/// The first window of each side of a stretch. In each record here, the first eight lanes are for
/// the side that enters, and the other eight for the side that leaves.
///
/// From crossings to pixels is a long chain of steps, and a processor cannot look far enough ahead
/// to overlap many such. So callers take each step for a list of stretches, in a loop of its own.
struct Windows {
  static constexpr int kPixels = 8;

  /// Finds them, and removes their crossings from the stretch.
  HWY_INLINE static Windows take(Stretch& stretch) {
    constexpr hn::Repartition<std::int16_t, decltype(kPart)> kSigned;
    auto [upper, lower] = transposed(stretch.enter, stretch.leave);
    Windows windows;
    for (int i = 0; i < kParts; ++i) {
      const Part column = windows.columns.parts[i] = least_column(upper[i], lower[i]);
      const Part end =
          hn::ShiftLeft<4>(column) + (column + constant<(kPixels - 1) * kPixel>(kPart));
      const auto take = [&](Part& crossings) HWY_ATTR {
        const Part covered = hn::SaturatedSub(end, crossings);
        const Part is_taken = hn::BitCast(
            kPart, hn::VecFromMask(kSigned, hn::BitCast(kSigned, covered) > hn::Zero(kSigned)));
        crossings |= is_taken;
        return covered + (is_taken & constant<kPixel>(kPart));
      };
      windows.upper.parts[i] = take(upper.parts[i]);
      windows.lower.parts[i] = take(lower.parts[i]);
    }
    const auto [enter, leave] = transposed(upper, lower);
    stretch.enter = enter;
    stretch.leave = leave;
    return windows;
  }

  /// For each pixel, its samples that lie right of the crossings. Only the low byte counts.
  ///
  /// Left of the k-th boundary between pixels, a lane covers `max(0, 17 k - crossing)` samples. The
  /// sum of that over the lanes is taken at eight boundaries, and differenced.
  HWY_INLINE Record counts() const {
    return differences(Record::of([&](int i) HWY_ATTR { return sums(upper[i], lower[i]); }));
  }

  /// How much more each pixel has than the one before.
  HWY_INLINE static Record differences(const Record& pixels) {
    return Record::of([&](int i)
                          HWY_ATTR { return pixels[i] - hn::ShiftLeftBytes<2>(kPart, pixels[i]); });
  }

  /// Of the first pixel of one side.
  unsigned column(int side) const { return lanes_of(columns)[side * kPixels]; }
  HWY_INLINE static const std::uint16_t* lanes_of(const Record& record) {
    return reinterpret_cast<const std::uint16_t*>(&record);
  }

  /// The samples that each sample row covers in the window, for the first eight and for the rest.
  Record upper;
  Record lower;
  Record columns;

 private:
  static constexpr std::uint64_t kPixel = kEachHalf * kSampleColumns;

  /// The first halves of two records, and their second halves.
  HWY_INLINE static std::array<Record, 2> transposed(const Record& a, const Record& b) {
#if HWY_TARGET <= HWY_AVX2
    return {{{hn::ConcatLowerLower(kPart, b[0], a[0])}, {hn::ConcatUpperUpper(kPart, b[0], a[0])}}};
#else
    return {{{a[0], b[0]}, {a[1], b[1]}}};
#endif
  }

  /// In all the lanes of each block. That of an empty record is 0.
  HWY_INLINE static Part least_column(Part upper, Part lower) {
    Part least = hn::Min(upper, lower);
    least = hn::Min(least, hn::CombineShiftRightBytes<8>(kPart, least, least));
    least = hn::Min(least, hn::CombineShiftRightBytes<4>(kPart, least, least));
    least = hn::Min(least, hn::CombineShiftRightBytes<2>(kPart, least, least));
    // This divides by 17.
    return hn::MulHigh(least + constant<kEachHalf>(kPart),
                       constant<kEachHalf * kFineGrid.x.step>(kPart));
  }

  HWY_INLINE static Part sums(Part upper, Part lower) {
    constexpr hn::Repartition<std::uint8_t, decltype(kPart)> kBytes;
    constexpr hn::Repartition<std::int32_t, decltype(kPart)> kWide;
    const auto twice_over = [&](Part covered) HWY_ATTR {
      return hn::TableLookupBytes(hn::BitCast(kBytes, covered),
                                  constant<0x0E0C0A0806040200>(kBytes));
    };
    const auto upper_bytes = twice_over(upper);
    const auto lower_bytes = twice_over(lower);

    // At the boundaries that lie `kBack` and `kBack - 1` pixels before the last.
    const auto two = [&]<int kBack>(std::integral_constant<int, kBack>) HWY_ATTR {
      constexpr std::uint64_t kStep = kEachByte * kSampleColumns;
      const auto beyond = constant<kStep * kBack, kStep*(kBack - 1)>(kBytes);
      return hn::BitCast(kWide, hn::SumsOf8(hn::SaturatedSub(upper_bytes, beyond) +
                                            hn::SaturatedSub(lower_bytes, beyond)));
    };
    const auto four = [&]<int kBack>(std::integral_constant<int, kBack> back) HWY_ATTR {
      return hn::BitCast(kWide,
                         pack_blocks(two(back), two(std::integral_constant<int, kBack - 2>())));
    };
    return hn::BitCast(kPart, pack_blocks(four(std::integral_constant<int, 7>()),
                                          four(std::integral_constant<int, 3>())));
  }
};
#endif

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
