// The vectors that every kernel is written in: 32-bit lanes, up to a cell of them. Highway compiles
// a header named `-inl.h` once for each instruction set.

#if defined(TRAPEZE_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_LANES_INL_H
#undef TRAPEZE_LANES_INL_H
#else
#define TRAPEZE_LANES_INL_H
#endif

#include <rasterizer/band.h>

#include <hwy/highway.h>

#include <array>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::CappedTag<std::int32_t, rasterizer::kCell> kInts;
inline constexpr hn::CappedTag<std::uint32_t, rasterizer::kCell> kWords;
inline constexpr hn::CappedTag<float, rasterizer::kCell> kFloats;
inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(kInts));

using Ints = decltype(hn::Zero(kInts));
using Words = decltype(hn::Zero(kWords));
using Floats = decltype(hn::Zero(kFloats));
using IntMask = decltype(hn::FirstN(kInts, 0));

HWY_INLINE Ints ints(std::int32_t value) {
  return hn::Set(kInts, value);
}
HWY_INLINE Words words(std::uint32_t value) {
  return hn::Set(kWords, value);
}
HWY_INLINE Floats floats(float value) {
  return hn::Set(kFloats, value);
}
HWY_INLINE Ints as_ints(Words value) {
  return hn::BitCast(kInts, value);
}
HWY_INLINE Words as_words(Ints value) {
  return hn::BitCast(kWords, value);
}
HWY_INLINE Floats to_floats(Ints value) {
  return hn::ConvertTo(kFloats, value);
}

/// The nearest integer to a value within ±2^22. Adding 1.5 · 2^23 leaves it in a float's low bits.
HWY_INLINE Ints small_to_ints(Floats value) {
  const Floats shift = floats(0x1.8p23F);
  return hn::BitCast(kInts, value + shift) - hn::BitCast(kInts, shift);
}

/// Not `const`, so that it stays in memory.
template <std::uint64_t kLow, std::uint64_t kHigh>
alignas(64) inline constinit std::array<std::uint64_t, 8> stored_blocks{kLow, kHigh, kLow, kHigh,
                                                                        kLow, kHigh, kLow, kHigh};

/// A vector with these two words in each 128-bit block, read from memory. Left to itself, g++ 12
/// spends three instructions on each use of a constant that it has no register for.
template <std::uint64_t kLow, std::uint64_t kHigh = kLow, typename Tag>
HWY_INLINE auto constant(Tag lanes) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(lanes, static_cast<hn::TFromD<Tag>>(kLow));
#else
  const hn::Repartition<std::uint64_t, Tag> blocks;
  return hn::BitCast(lanes, hn::Load(blocks, stored_blocks<kLow, kHigh>.data()));
#endif
}
/// Times a number, these put that in every lane of a word.
inline constexpr std::uint64_t kEachByte = 0x0101010101010101;
inline constexpr std::uint64_t kEachHalf = 0x0001000100010001;

/// 0, 1, 2 and so on.
HWY_INLINE Ints lane_numbers() {
  alignas(64) static constexpr std::int32_t kNumbers[] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                          8, 9, 10, 11, 12, 13, 14, 15};
  return hn::Load(kInts, kNumbers);
}

/// The lanes of `values` that `indices` name.
template <typename Vector>
HWY_INLINE Vector permute(Vector values, Ints indices) {
  return hn::TableLookupLanes(values, hn::IndicesFromVec(hn::DFromV<Vector>(), indices));
}

/// `((value & 0xFFFF) · factor) >> 16`.
HWY_INLINE Ints multiply_high_half(Ints value, std::uint16_t factor) {
#if HWY_TARGET == HWY_SCALAR
  return as_ints(hn::ShiftRight<16>((as_words(value) & words(0xFFFF)) * words(factor)));
#else
  const hn::Repartition<std::uint16_t, decltype(kInts)> halves;
  return hn::BitCast(kInts,
                     hn::MulHigh(hn::BitCast(halves, value), hn::BitCast(halves, ints(factor))));
#endif
}

/// The sum of the products of the two signed halves of each lane.
HWY_INLINE Ints multiply_add_halves(Ints a, Ints b) {
#if HWY_TARGET == HWY_SCALAR
  const auto low = [](Ints both) { return hn::ShiftRight<16>(hn::ShiftLeft<16>(both)); };
  return low(a) * low(b) + hn::ShiftRight<16>(a) * hn::ShiftRight<16>(b);
#else
  const hn::Repartition<std::int16_t, decltype(kInts)> halves;
  Ints odd = ints(0);
  const Ints even = hn::ReorderWidenMulAccumulate(kInts, hn::BitCast(halves, a),
                                                  hn::BitCast(halves, b), ints(0), odd);
  return hn::RearrangeToOddPlusEven(even, odd);
#endif
}

/// The nearest integer, or anything for a value out of range. On x86, Highway spends three more
/// instructions to saturate.
template <typename Vector>
HWY_INLINE auto nearest_ints(Vector value) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
  using Result = decltype(hn::NearestInt(value));
  if constexpr (sizeof(Vector) == 32) {
    return Result{_mm256_cvtps_epi32(value.raw)};
  } else {
    return Result{_mm512_cvtps_epi32(value.raw)};
  }
#else
  return hn::NearestInt(value);
#endif
}

#if HWY_TARGET != HWY_SCALAR
/// Saturates to signed 16 bits. Each 128-bit block gets the lanes of `a`'s block, then of `b`'s.
template <typename Vector>
HWY_INLINE auto pack_blocks(Vector a, Vector b) {
  return hn::ReorderDemote2To(hn::Repartition<std::int16_t, hn::DFromV<Vector>>(), a, b);
}

/// Four lanes with the same sum as all of `value`.
template <typename Vector>
HWY_INLINE auto fold_to_four(Vector value) {
  if constexpr (sizeof(Vector) == 16) {
    return value;
  } else {
    const hn::Half<hn::DFromV<Vector>> half;
    return fold_to_four(hn::LowerHalf(half, value) + hn::UpperHalf(half, value));
  }
}
#endif

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
