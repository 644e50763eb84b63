// Arithmetic on packed pixels, one to a lane. A pixel is worked on as two pairs of 16-bit halves:
// the even channels, blue and red, and the odd ones, green and alpha.

#if defined(TRAPEZE_PIXELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_PIXELS_INL_H
#undef TRAPEZE_PIXELS_INL_H
#else
#define TRAPEZE_PIXELS_INL_H
#endif

#include <rasterizer/lanes-inl.h>
#include <trapeze/color.h>

#include <algorithm>
#include <array>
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
  return pixels & constant<kEachHalf * 0xFF>(kWords);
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
  return hn::TableLookupBytesOr0(pixels, constant<0x8007800780038003, 0x800F800F800B800B>(kWords));
#endif
}

HWY_INLINE Words multiply_halves(Words a, Words b) {
  return in_halves(a, b, [](auto x, auto y) HWY_ATTR { return x * y; });
}

/// Each half over 255, rounded to nearest. Exact up to 255².
HWY_INLINE Words divide_by_255(Words halves) {
  return in_halves(halves + constant<kEachHalf * 128>(kWords), constant<kEachHalf * 257>(kWords),
                   [](auto x, auto y) HWY_ATTR { return hn::MulHigh(x, y); });
}

/// `a × b` in each half.
HWY_INLINE Words times(Words a, Words b) {
  return divide_by_255(multiply_halves(a, b));
}

/// `a × b` in each byte.
HWY_INLINE Words times_bytes(Words a, Words b) {
  return join_channels(times(even_channels(a), even_channels(b)),
                       times(odd_channels(a), odd_channels(b)));
}

/// `times` for one fixed factor, in one instruction instead of three.
class Multiplier {
 public:
  HWY_INLINE explicit Multiplier(std::uint32_t byte) : fraction_(pairs_of(kFractions[byte])) {}

  HWY_INLINE Words times(Words halves) const {
    return in_parts<std::int16_t>(
        halves, fraction_, [](auto a, auto b) HWY_ATTR { return hn::MulFixedPoint15(a, b); });
  }

 private:
  /// `byte / 255` in 1.15. The nearest such number misrounds some products, but each byte has a
  /// neighbour that misrounds none: the least with which no product is too small.
  static constexpr auto kFractions = [] {
    std::array<std::uint16_t, 256> fractions{};
    for (int byte = 1; byte < 256; ++byte) {
      int least = 0;
      for (int other = 1; other < 256; ++other) {
        const int product = (byte * other + 127) / 255;
        least = std::max(least, ((product << 15) - (1 << 14) + other - 1) / other);
      }
      fractions[byte] = static_cast<std::uint16_t>(least);
    }
    return fractions;
  }();

  Words fraction_;
};

/// `source + dest × (255 - source's alpha)`. Its constants stay in registers for a whole loop.
class Over {
 public:
  HWY_INLINE Over() {}

  HWY_INLINE Words operator()(Words source, Words dest) const {
    const Words rest = alpha_pairs(source) ^ low_bytes_;
    const auto kept = [&](Words channels) HWY_ATTR {
      return in_halves(multiply_halves(channels, rest) + half_, reciprocal_,
                       [](auto a, auto b) HWY_ATTR { return hn::MulHigh(a, b); });
    };
    return in_parts<std::uint8_t>(source,
                                  join_channels(kept(dest & low_bytes_), kept(odd_channels(dest))),
                                  [](auto a, auto b) HWY_ATTR { return hn::SaturatedAdd(a, b); });
  }

 private:
  Words low_bytes_ = constant<kEachHalf * 255>(kWords);
  Words half_ = constant<kEachHalf * 128>(kWords);
  Words reciprocal_ = constant<kEachHalf * 257>(kWords);
};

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
    return divide_by_255(in_halves(total, constant<kEachHalf * 255 * 255>(kWords),
                                   [](auto x, auto y) HWY_ATTR { return hn::Min(x, y); }));
  };
  return join_channels(sum(even_channels(source), even_channels(dest)),
                       sum(odd_channels(source), odd_channels(dest)));
}

/// One byte a lane, from memory of any alignment.
HWY_INLINE Words load_bytes(const std::uint8_t* bytes) {
  return hn::PromoteTo(kWords, hn::LoadU(hn::Rebind<std::uint8_t, decltype(kWords)>(), bytes));
}

/// Pixels of one, two or four bytes. Those that are only an alpha fill a lane from its top.
template <typename Pixel, typename Tag = std::remove_const_t<decltype(kWords)>>
HWY_INLINE hn::VFromD<Tag> load_pixels(const Pixel* pixels, Tag lanes = {}) {
  if constexpr (sizeof(Pixel) == 4) {
    return hn::LoadU(lanes, pixels);
  } else {
    const auto narrow = hn::LoadU(hn::Rebind<Pixel, Tag>(), pixels);
    return hn::ShiftLeft<32 - 8 * sizeof(Pixel)>(hn::PromoteTo(lanes, narrow));
  }
}

template <typename Vector, typename Pixel>
HWY_INLINE void store_pixels(Vector values, Pixel* pixels) {
  const hn::Rebind<Pixel, hn::DFromV<Vector>> stored;
  if constexpr (sizeof(Pixel) == 4) {
    hn::StoreU(values, stored, pixels);
  } else {
    hn::StoreU(hn::TruncateTo(stored, hn::ShiftRight<32 - 8 * sizeof(Pixel)>(values)), stored,
               pixels);
  }
}

#if HWY_TARGET != HWY_SCALAR
// A 16-bit number for each pixel of two vectors, in the order that `pack_blocks` leaves them.
inline constexpr hn::Repartition<std::uint16_t, decltype(kWords)> kHalves;
inline constexpr hn::Repartition<std::int16_t, decltype(kWords)> kShorts;
using Halves = decltype(hn::Zero(kHalves));
using Shorts = decltype(hn::Zero(kShorts));

HWY_INLINE Halves halves(int value) {
  return hn::Set(kHalves, static_cast<std::uint16_t>(value));
}
template <typename Vector>
HWY_INLINE Halves as_halves(Vector value) {
  return hn::BitCast(kHalves, value);
}
template <typename Vector>
HWY_INLINE Shorts as_shorts(Vector value) {
  return hn::BitCast(kShorts, value);
}
/// Sets all the bits of each half whose top bit is set.
HWY_INLINE Halves where_negative(Halves value) {
  return as_halves(hn::BroadcastSignBit(as_shorts(value)));
}

/// In each half, the sum of the products of its two bytes, where that fits. Those of `signs` are
/// signed. Highway has neither this nor the next.
HWY_INLINE Shorts multiply_add_bytes(Words factors, Words signs) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return {_mm512_maddubs_epi16(factors.raw, signs.raw)};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  return {_mm256_maddubs_epi16(factors.raw, signs.raw)};
#else
  return as_shorts(even_channels(factors)) * hn::ShiftRight<8>(hn::ShiftLeft<8>(as_shorts(signs))) +
         as_shorts(odd_channels(factors)) * hn::ShiftRight<8>(as_shorts(signs));
#endif
}

/// Saturates to signed bytes. Each 128-bit block gets the lanes of `a`'s block, then of `b`'s.
HWY_INLINE Words pack_bytes(Shorts a, Shorts b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return {_mm512_packs_epi16(a.raw, b.raw)};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  return {_mm256_packs_epi16(a.raw, b.raw)};
#else
  const hn::Full64<std::int8_t> half;
  return hn::BitCast(kWords, hn::Combine(hn::Full128<std::int8_t>(), hn::DemoteTo(half, b),
                                         hn::DemoteTo(half, a)));
#endif
}

/// Stores the two vectors of pixels that have these low and high halves.
HWY_INLINE void store_interleaved(Halves low, Halves high, std::uint32_t* pixels) {
  hn::StoreU(hn::BitCast(kWords, hn::InterleaveLower(kHalves, low, high)), kWords, pixels);
  hn::StoreU(hn::BitCast(kWords, hn::InterleaveUpper(kHalves, low, high)), kWords, pixels + kLanes);
}
#endif

/// From 0 to 65535 down to the nearest of 0 to 255.
HWY_INLINE Words narrow_deep_alpha(Words alpha) {
  return hn::ShiftRight<16>(hn::ShiftLeft<8>(alpha) - alpha + words(32895));
}

/// Pixels with a vector for each channel.
using Channels = std::array<Ints, 4>;
enum ChannelIndex { kBlue, kGreen, kRed, kAlpha };

HWY_INLINE Channels split(Words pixels) {
  return {as_ints(pixels & words(255)), as_ints(hn::ShiftRight<8>(pixels) & words(255)),
          as_ints(hn::ShiftRight<16>(pixels) & words(255)), as_ints(hn::ShiftRight<24>(pixels))};
}

HWY_INLINE Words join(const Channels& channels) {
  return as_words(channels[kBlue] | hn::ShiftLeft<8>(channels[kGreen]) |
                  hn::ShiftLeft<16>(channels[kRed]) | hn::ShiftLeft<24>(channels[kAlpha]));
}

/// Joins channels, with alpha kept from 0 to 255 and colour from 0 to alpha.
HWY_INLINE Words join_clamped(Channels channels) {
  channels[kAlpha] = hn::Clamp(channels[kAlpha], ints(0), ints(255));
  for (int c = 0; c < kAlpha; ++c) channels[c] = hn::Clamp(channels[c], ints(0), channels[kAlpha]);
  return join(channels);
}

/// Exact division, rounded to nearest, for dividends that are not negative and results below 2^20.
/// A float guesses it, and the remainder, which is small even where a product wraps, corrects the
/// guess.
class Divisor {
 public:
  /// From 1 to 2^30.
  HWY_INLINE explicit Divisor(Ints value)
      : value_(value), reciprocal_(floats(1) / to_floats(value)) {}

  HWY_INLINE Ints divide(Ints dividend) const { return correct(to_floats(dividend), dividend); }
  /// Divides `a · b`.
  HWY_INLINE Ints divide(Ints a, Ints b) const {
    return correct(to_floats(a) * to_floats(b), a * b);
  }

 private:
  HWY_INLINE Ints correct(Floats roughly, Ints modulo) const {
    const Ints guess = small_to_ints(hn::MulAdd(roughly, reciprocal_, floats(0.5F)));
    return guess + hn::BroadcastSignBit(modulo + hn::ShiftRight<1>(value_) - guess * value_);
  }

  Ints value_;
  Floats reciprocal_;
};

/// The lanes whose pixels, counted from `x`, lie from `left` up to `right`.
HWY_INLINE auto lanes_between(int x, int left, int right) {
  const Ints lanes = lane_numbers();
  return hn::RebindMask(kWords, hn::AndNot(lanes < ints(left - x), lanes < ints(right - x)));
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
