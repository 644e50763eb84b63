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
/// What a window holds for each pixel: its samples that lie right of the crossings, or how many
/// more those are than in the pixel before.
enum class WindowOf : std::uint8_t { counts, deltas };

struct Window {
  static constexpr int kPixels = 8;
  using Pixels = decltype(hn::Zero(hn::Full128<std::uint16_t>()));

  unsigned column;
  Pixels pixels;  ///< Only the low byte of each counts.
};

/// Works on a record in each 128-bit block: its first eight lanes are in `upper`, and the others in
/// `lower`. Removes the crossings of a window. Returns its column in every lane, and its pixels.
///
/// Left of the k-th boundary between pixels, a lane covers `max(0, 17 k - crossing)` samples. The
/// sum of that over the lanes is taken at eight boundaries, and differenced.
template <WindowOf kKind>
HWY_INLINE std::array<Part, 2> take_window(Part& upper, Part& lower) {
  constexpr hn::Repartition<std::uint8_t, decltype(kPart)> kBytes;
  constexpr hn::Repartition<std::int16_t, decltype(kPart)> kSigned;
  constexpr hn::Repartition<std::int32_t, decltype(kPart)> kWide;
  constexpr std::uint64_t kPixel = kEachHalf * kSampleColumns;

  Part least = hn::Min(upper, lower);
  least = hn::Min(least, hn::CombineShiftRightBytes<8>(kPart, least, least));
  least = hn::Min(least, hn::CombineShiftRightBytes<4>(kPart, least, least));
  least = hn::Min(least, hn::CombineShiftRightBytes<2>(kPart, least, least));
  // This divides by 17, and takes an empty record to column 0.
  const Part column = hn::MulHigh(least + constant<kEachHalf>(kPart),
                                  constant<kEachHalf * kFineGrid.x.step>(kPart));
  const Part end =
      hn::ShiftLeft<4>(column) + (column + constant<(Window::kPixels - 1) * kPixel>(kPart));

  // The samples that each lane covers left of the last boundary, as bytes, twice over.
  const auto take = [&](Part& crossings) HWY_ATTR {
    const Part covered = hn::SaturatedSub(end, crossings);
    const Part is_taken = hn::BitCast(
        kPart, hn::VecFromMask(kSigned, hn::BitCast(kSigned, covered) > hn::Zero(kSigned)));
    crossings |= is_taken;
    return hn::TableLookupBytes(hn::BitCast(kBytes, covered + (is_taken & constant<kPixel>(kPart))),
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
  Part pixels = hn::BitCast(kPart, pack_blocks(four_sums(std::integral_constant<int, 7>()),
                                               four_sums(std::integral_constant<int, 3>())));
  pixels -= hn::ShiftLeftBytes<2>(kPart, pixels);
  if constexpr (kKind == WindowOf::deltas) pixels -= hn::ShiftLeftBytes<2>(kPart, pixels);
  return {column, pixels};
}

/// The first window of the record that enters and of the one that leaves. Removes their crossings.
template <WindowOf kKind>
HWY_INLINE std::array<Window, 2> take_windows(Stretch& stretch) {
  auto& [enter, leave, row] = stretch;
#if HWY_TARGET <= HWY_AVX2
  constexpr hn::Half<decltype(kPart)> kBlock;
  Part upper = hn::ConcatLowerLower(kPart, leave[0], enter[0]);
  Part lower = hn::ConcatUpperUpper(kPart, leave[0], enter[0]);
  const auto [columns, pixels] = take_window<kKind>(upper, lower);
  enter = {hn::ConcatLowerLower(kPart, lower, upper)};
  leave = {hn::ConcatUpperUpper(kPart, lower, upper)};
  return {{{hn::GetLane(columns), hn::LowerHalf(pixels)},
           {hn::GetLane(hn::UpperHalf(kBlock, columns)), hn::UpperHalf(kBlock, pixels)}}};
#else
  const auto first_of = [](Record& record) HWY_ATTR {
    const auto [column, pixels] = take_window<kKind>(record.parts[0], record.parts[1]);
    return Window{hn::GetLane(column), pixels};
  };
  return {first_of(enter), first_of(leave)};
#endif
}
#endif

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
