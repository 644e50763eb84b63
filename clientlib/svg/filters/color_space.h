#pragma once

#include "pixels.h"
#include "svg/tree/filters.h"

namespace trapeze::svg::filters {

/// Takes pixels to `space` from the other one.
void convert(Pixels& pixels, ColorSpace space);

/// sRGB's transfer function and its inverse, on levels up to 255. That of light has a fraction.
float light_level(std::uint8_t srgb);
std::uint8_t srgb_level(float light);

/// Reads and writes pixels as levels of the space that a step works in. Eight bits of light cannot
/// tell dark colours apart, so a step in linear RGB leaves pixels in sRGB and `decodes` each.
struct Levels {
  bool decodes = false;

  Channels straight(Premultiplied pixel) const;
  Channels premultiplied(Premultiplied pixel) const;
  Premultiplied from_straight(Channels levels) const;
  Premultiplied from_premultiplied(Channels levels) const;
};

/// Light to 12 bits, as two planes for a device to blur: sixteen times the first, plus the second.
/// `pixels` are in sRGB, and each becomes its part of the first or of the `fine` one.
void split_light(Pixels& pixels, bool fine);
/// The way back to sRGB. `result` holds the first plane.
void join_light(const Pixels& fine, Pixels& result);

}  // namespace trapeze::svg::filters
