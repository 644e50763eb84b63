// The blend modes' functions of two straight colours, as PDF and the W3C's compositing standard
// define them.

#if defined(TRAPEZE_BLEND_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_BLEND_INL_H
#undef TRAPEZE_BLEND_INL_H
#else
#define TRAPEZE_BLEND_INL_H
#endif

#include "cpu/fractions-inl.h"

#include <trapeze/operator.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

HWY_INLINE Ints screen(const Fractions& f, Ints a, Ints b) {
  return a + b - f.product(a, b);
}

HWY_INLINE Ints hard_light(const Fractions& f, Ints source, Ints dest) {
  const Ints twice = source + source;
  return hn::IfThenElse(twice > f.one, screen(f, dest, hn::Max(twice - f.one, ints(0))),
                        f.product(dest, hn::Min(twice, f.one)));
}

HWY_INLINE Ints soft_light(const Fractions& f, Ints source, Ints dest) {
  const Ints guess = hn::NearestInt(hn::Sqrt(to_floats(dest) * to_floats(f.one)));
  const Ints root = guess + hn::BroadcastSignBit(dest * f.one - guess * guess);
  const Ints square = f.product(dest, dest);
  const Ints cubic = f.product(square * ints(16), dest) - square * ints(12) + dest * ints(4);
  const Ints lighter = hn::IfThenElse(dest * ints(4) > f.one, root, cubic);
  const Ints strength = source + source - f.one;
  return hn::IfThenElse(strength > ints(0),
                        dest + f.product(hn::Abs(strength), hn::Max(lighter - dest, ints(0))),
                        dest - f.product(hn::Abs(strength), dest - square));
}

/// One channel of a mode that treats them all alike.
HWY_INLINE Ints blend_channel(const Fractions& f, Operator mode, Ints source, Ints dest) {
  switch (mode) {
    case Operator::multiply:
      return f.product(source, dest);
    case Operator::screen:
      return screen(f, source, dest);
    case Operator::overlay:
      return hard_light(f, /*source=*/dest, /*dest=*/source);
    case Operator::darken:
      return hn::Min(source, dest);
    case Operator::lighten:
      return hn::Max(source, dest);
    case Operator::color_dodge:
      return f.ratio(dest, f.one - source);
    case Operator::color_burn:
      return f.one - f.ratio(f.one - dest, source);
    case Operator::hard_light:
      return hard_light(f, source, dest);
    case Operator::soft_light:
      return soft_light(f, source, dest);
    case Operator::difference:
      return hn::Abs(source - dest);
    default:
      return hn::Max(screen(f, source, dest) - f.product(source, dest), ints(0));
  }
}

HWY_INLINE Ints least(const Channels& color) {
  return hn::Min(hn::Min(color[kRed], color[kGreen]), color[kBlue]);
}
HWY_INLINE Ints greatest(const Channels& color) {
  return hn::Max(hn::Max(color[kRed], color[kGreen]), color[kBlue]);
}
HWY_INLINE Ints luminosity(const Channels& color) {
  return Divisor(ints(100)).divide(color[kRed] * ints(30) + color[kGreen] * ints(59) +
                                   color[kBlue] * ints(11));
}

/// The hue of `color`, at any scale, with the saturation of `model`.
HWY_INLINE Channels with_saturation(Channels color, const Channels& model) {
  const Ints low = least(color);
  const Divisor spread(hn::Max(greatest(color) - low, ints(1)));
  const Ints saturation = greatest(model) - least(model);
  for (int c = 0; c < kAlpha; ++c) color[c] = spread.divide(color[c] - low, saturation);
  return color;
}

/// `color` moved to the luminosity of `model`, then drawn towards that grey until it is in range.
HWY_INLINE Channels with_luminosity(const Fractions& f, Channels color, const Channels& model) {
  const Ints grey = luminosity(model);
  const Ints center = luminosity(color);
  const Ints below = center - least(color);
  const Ints above = greatest(color) - center;
  // The colour spans at most one, so it overshoots at one end at most.
  const IntMask too_dark = below > grey;
  const Ints extent = hn::Max(hn::IfThenElse(too_dark, below, above), ints(1));
  const Ints room = hn::Min(hn::IfThenElse(too_dark, grey, f.one - grey), extent);
  const Divisor by_extent(extent);
  for (int c = 0; c < kAlpha; ++c) {
    const Ints offset = color[c] - center;
    const Ints size = by_extent.divide(hn::Abs(offset), room);
    color[c] =
        hn::Clamp(hn::IfThenElse(offset < ints(0), grey - size, grey + size), ints(0), f.one);
  }
  return color;
}

/// The straight colour of the overlap of two premultiplied pixels.
inline Channels blend(const Fractions& f, Operator mode, const Channels& source,
                      const Channels& dest) {
  Channels top = source;
  Channels bottom = dest;
  for (int c = 0; c < kAlpha; ++c) {
    top[c] = f.ratio(source[c], source[kAlpha]);
    bottom[c] = f.ratio(dest[c], dest[kAlpha]);
  }
  switch (mode) {
    case Operator::hsl_hue:
      return with_luminosity(f, with_saturation(source, bottom), bottom);
    case Operator::hsl_saturation:
      return with_luminosity(f, with_saturation(dest, top), bottom);
    case Operator::hsl_color:
      return with_luminosity(f, top, bottom);
    case Operator::hsl_luminosity:
      return with_luminosity(f, bottom, top);
    default:
      for (int c = 0; c < kAlpha; ++c) top[c] = blend_channel(f, mode, top[c], bottom[c]);
      return top;
  }
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
