// The operators' formulas, one channel to a vector. Values are fractions of 255², so that a source
// times its mask is exact and a pixel is rounded to 8 bits only once, at the end.

#if defined(TRAPEZE_FORMULA_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_FORMULA_INL_H
#undef TRAPEZE_FORMULA_INL_H
#else
#define TRAPEZE_FORMULA_INL_H
#endif

#include "cpu/pixels-inl.h"

#include <trapeze/operator.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

inline constexpr std::int32_t kUnit = 255 * 255;

/// `a · b / divisor`, rounded to nearest, for a result below 2^20. A float guesses it, and the
/// remainder, which is small even where the product wraps, corrects the guess.
HWY_INLINE Ints multiply_divide(Ints a, Ints b, std::int32_t divisor) {
  const Floats quotient = to_floats(a) * to_floats(b) * floats(1 / static_cast<float>(divisor));
  const Ints guess = hn::ConvertTo(kInts, quotient + floats(1));
  return guess + hn::BroadcastSignBit(a * b + ints(divisor / 2) - guess * ints(divisor));
}

HWY_INLINE Ints product(Ints a, Ints b) {
  return multiply_divide(a, b, kUnit);
}

/// From a fraction of `kUnit` to a channel, rounded to nearest.
HWY_INLINE Ints to_byte(Ints fraction) {
  return multiply_high_half(fraction + ints(128), 257);
}

HWY_INLINE Ints from_byte(Ints channel) {
  return hn::ShiftLeft<8>(channel) - channel;
}

/// The share of `value` that `factor` keeps, given the other operand's alpha.
HWY_INLINE Ints apply(Factor factor, Ints value, Ints other_alpha) {
  switch (factor) {
    case Factor::zero:
      return ints(0);
    case Factor::one:
      return value;
    case Factor::inside:
      return product(value, other_alpha);
    case Factor::outside:
      break;
  }
  return product(value, ints(kUnit) - other_alpha);
}

/// One channel of `source OP dest`.
HWY_INLINE Ints porter_duff(const OperatorInfo& op, Ints source, Ints source_alpha, Ints dest,
                            Ints dest_alpha) {
  // The destination's share goes by an 8-bit alpha, which is what lets `over` work in 16 bits.
  const Ints rounded_alpha = from_byte(to_byte(source_alpha));
  return hn::Min(
      apply(op.source_factor, source, dest_alpha) + apply(op.dest_factor, dest, rounded_alpha),
      ints(kUnit));
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
