// The general path's numbers.

#if defined(TRAPEZE_FRACTIONS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_FRACTIONS_INL_H
#undef TRAPEZE_FRACTIONS_INL_H
#else
#define TRAPEZE_FRACTIONS_INL_H
#endif

#include "cpu/pixels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// Fractions of a unit that suits the target. For 8-bit channels it is 255², so that a source times
/// its mask is exact and a pixel is rounded only once, at the end. For a16 it is 65535.
class Fractions {
 public:
  HWY_INLINE explicit Fractions(bool deep)
      : one(ints(deep ? 0xFFFF : 255 * 255)), by_one_(one), deep_(deep) {}

  HWY_INLINE Ints product(Ints a, Ints b) const { return by_one_.divide(a, b); }

  /// `min(part / whole, 1)`, and 0 for no part.
  HWY_INLINE Ints ratio(Ints part, Ints whole) const {
    const Ints divisor = hn::Max(whole, ints(1));
    return Divisor(divisor).divide(hn::Min(part, divisor), one);
  }

  HWY_INLINE Ints from_byte(Ints channel) const {
    return deep_ ? hn::ShiftLeft<8>(channel) + channel : hn::ShiftLeft<8>(channel) - channel;
  }
  HWY_INLINE Ints from_deep(Ints alpha) const { return Divisor(ints(0xFFFF)).divide(alpha, one); }

  /// Rounded to nearest.
  HWY_INLINE Ints to_byte(Ints fraction) const {
    return deep_ ? as_ints(narrow_deep_alpha(as_words(fraction)))
                 : multiply_high_half(fraction + ints(128), 257);
  }
  /// The nearest fraction that the target's channels hold.
  HWY_INLINE Ints as_stored(Ints fraction) const {
    return deep_ ? fraction : from_byte(to_byte(fraction));
  }

  Ints one;

 private:
  Divisor by_one_;
  bool deep_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
