// The operators' formulas, one channel to a vector, in fractions of a unit.

#if defined(TRAPEZE_FORMULA_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_FORMULA_INL_H
#undef TRAPEZE_FORMULA_INL_H
#else
#define TRAPEZE_FORMULA_INL_H
#endif

#include "cpu/blend-inl.h"
#include "cpu/fractions-inl.h"

#include <trapeze/operator.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// The share of `value` that `factor` keeps, given its own alpha and the other operand's.
HWY_INLINE Ints apply(const Fractions& f, Factor factor, Ints value, Ints own, Ints other) {
  // `value · min(limit / own, 1)`
  const auto up_to = [&](Ints limit) HWY_ATTR {
    const Ints share = Divisor(hn::Max(own, ints(1))).divide(value, hn::Min(limit, own));
    return hn::IfThenElse(own == ints(0), value, share);
  };
  switch (factor) {
    case Factor::zero:
      return ints(0);
    case Factor::one:
      return value;
    case Factor::inside:
      return f.product(value, other);
    case Factor::outside:
      return f.product(value, f.one - other);
    case Factor::disjoint_inside:
      return value - up_to(f.one - other);
    case Factor::disjoint_outside:
      return up_to(f.one - other);
    case Factor::conjoint_inside:
      return up_to(other);
    case Factor::conjoint_outside:
      break;
  }
  return value - up_to(other);
}

/// `(source IN mask) OP dest` for the channels from `first` on. The mask has an alpha for each.
HWY_INLINE Channels composite(const Fractions& f, const OperatorInfo& op, const Channels& source,
                              const Channels& mask, const Channels& dest, int first) {
  const bool blends = op.blends && first < kAlpha;
  const Channels mixture = blends ? blend(f, op.op, source, dest) : source;
  const bool plain_dest_factor = op.dest_factor <= Factor::outside && !op.blends;
  Channels result = dest;
  for (int c = first; c < 4; ++c) {
    const Ints alpha = f.product(source[kAlpha], mask[c]);
    const Ints kept =
        apply(f, op.source_factor, f.product(source[c], mask[c]), alpha, dest[kAlpha]);
    // A plain share of the destination goes by a stored alpha, which lets `over` work in 16 bits.
    result[c] = kept + apply(f, op.dest_factor, dest[c], dest[kAlpha],
                             plain_dest_factor ? f.as_stored(alpha) : alpha);
    if (op.blends) {
      const Ints overlap = f.product(alpha, dest[kAlpha]);
      result[c] += c == kAlpha ? overlap : f.product(overlap, mixture[c]);
    }
    result[c] = hn::Min(result[c], f.one);
  }
  return result;
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
