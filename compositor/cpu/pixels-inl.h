// Arithmetic on packed pixels, one to a lane. A pixel is worked on as two pairs of 16-bit halves:
// the even channels, blue and red, and the odd ones, green and alpha.

#if defined(TRAPEZE_PIXELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_PIXELS_INL_H
#undef TRAPEZE_PIXELS_INL_H
#else
#define TRAPEZE_PIXELS_INL_H
#endif

#include <rasterizer/lanes-inl.h>

#include <cstdint>
#include <type_traits>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// Applies `operation` to the parts of each lane as if they were lanes of type `Part`.
template <typename Part, typename Operation>
HWY_INLINE Words in_parts(Words a, Words b, Operation operation) {
#if HWY_TARGET == HWY_SCALAR
  const hn::Sisd<Part> parts;
  std::uint32_t result = 0;
  for (unsigned shift = 0; shift < 32; shift += 8 * sizeof(Part)) {
    const auto part = operation(hn::Set(parts, static_cast<Part>(hn::GetLane(a) >> shift)),
                                hn::Set(parts, static_cast<Part>(hn::GetLane(b) >> shift)));
    result |= std::uint32_t{static_cast<std::make_unsigned_t<Part>>(hn::GetLane(part))} << shift;
  }
  return words(result);
#else
  const hn::Repartition<Part, decltype(kWords)> parts;
  return hn::BitCast(kWords, operation(hn::BitCast(parts, a), hn::BitCast(parts, b)));
#endif
}

template <typename Operation>
HWY_INLINE Words in_halves(Words a, Words b, Operation operation) {
  return in_parts<std::uint16_t>(a, b, operation);
}

/// `value` in both halves.
HWY_INLINE Words both_halves(Words value) {
  return value | hn::ShiftLeft<16>(value);
}
HWY_INLINE Words pairs_of(std::uint32_t value) {
  return words(value * 0x10001);
}

HWY_INLINE Words even_channels(Words pixels) {
  return pixels & pairs_of(0xFF);
}
HWY_INLINE Words odd_channels(Words pixels) {
  return in_halves(pixels, pixels, [](auto a, auto) HWY_ATTR { return hn::ShiftRight<8>(a); });
}
HWY_INLINE Words join_channels(Words even, Words odd) {
  return even | hn::ShiftLeft<8>(odd);
}

/// The alpha of each pixel, in both halves.
HWY_INLINE Words alpha_pairs(Words pixels) {
#if HWY_TARGET == HWY_SCALAR
  return both_halves(hn::ShiftRight<24>(pixels));
#else
  alignas(16) static constexpr std::uint32_t kBytes[] = {0x80038003, 0x80078007, 0x800B800B,
                                                         0x800F800F};
  return hn::TableLookupBytesOr0(pixels, hn::LoadDup128(kWords, kBytes));
#endif
}

HWY_INLINE Words multiply_halves(Words a, Words b) {
  return in_halves(a, b, [](auto x, auto y) HWY_ATTR { return x * y; });
}

/// Each half over 255, rounded to nearest. Exact up to 255².
HWY_INLINE Words divide_by_255(Words halves) {
  return in_halves(halves + pairs_of(128), pairs_of(257),
                   [](auto x, auto y) HWY_ATTR { return hn::MulHigh(x, y); });
}

/// `a × b` in each half.
HWY_INLINE Words times(Words a, Words b) {
  return divide_by_255(multiply_halves(a, b));
}

/// `source + dest × (255 - source's alpha)`.
HWY_INLINE Words over(Words source, Words dest) {
  const Words rest = alpha_pairs(source) ^ pairs_of(255);
  const Words kept =
      join_channels(times(even_channels(dest), rest), times(odd_channels(dest), rest));
  return in_parts<std::uint8_t>(source, kept,
                                [](auto a, auto b) HWY_ATTR { return hn::SaturatedAdd(a, b); });
}

/// `(source · weight + dest · rest) / 255`, rounded once, with the weights as pairs. Only a source
/// with more colour than alpha can pass 255.
template <bool kMayOverflow>
HWY_INLINE Words weighted_sum(Words source, Words weight, Words dest, Words rest) {
  const auto sum = [&](Words from, Words onto) HWY_ATTR {
    const Words a = multiply_halves(from, weight);
    const Words b = multiply_halves(onto, rest);
    if constexpr (!kMayOverflow) return divide_by_255(a + b);
    const Words total =
        in_halves(a, b, [](auto x, auto y) HWY_ATTR { return hn::SaturatedAdd(x, y); });
    return divide_by_255(in_halves(total, pairs_of(255 * 255),
                                   [](auto x, auto y) HWY_ATTR { return hn::Min(x, y); }));
  };
  return join_channels(sum(even_channels(source), even_channels(dest)),
                       sum(odd_channels(source), odd_channels(dest)));
}

/// One byte a lane, from memory of any alignment.
HWY_INLINE Words load_bytes(const std::uint8_t* bytes) {
  return hn::PromoteTo(kWords, hn::LoadU(hn::Rebind<std::uint8_t, decltype(kWords)>(), bytes));
}

/// Lanes of up to 255, as bytes.
HWY_INLINE void store_bytes(Words values, std::uint8_t* bytes) {
  hn::StoreU(hn::U8FromU32(values), hn::Rebind<std::uint8_t, decltype(kWords)>(), bytes);
}

/// The lanes whose pixels, counted from `x`, lie from `left` up to `right`.
HWY_INLINE auto lanes_between(int x, int left, int right) {
  const Ints lanes = lane_numbers();
  return hn::RebindMask(kWords, hn::AndNot(lanes < ints(left - x), lanes < ints(right - x)));
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
