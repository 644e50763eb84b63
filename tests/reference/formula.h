// The operators in real numbers, as the X Render specification states them.
#pragma once

#include <trapeze/image.h>
#include <trapeze/operator.h>

#include <array>

namespace trapeze::reference {

/// Premultiplied red, green, blue and alpha, from 0 to 1.
using Real = std::array<double, 4>;

Real to_real(Premultiplied pixel);
/// In all the precision of its format.
Real to_real(const Image& image, int x, int y);
Real to_light(const Real& color);
Real to_srgb(const Real& color);
Real mix(const Real& from, const Real& to, double share);

/// The largest difference in any channel, in levels of 255.
double distance(const Real& a, const Real& b);

/// `(source IN mask) OP dest`, where the mask has an alpha for each channel.
Real composite(Operator op, const Real& source, const Real& mask, const Real& dest);

}  // namespace trapeze::reference
