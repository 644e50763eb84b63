// The operators in real numbers, as the X Render specification states them.
#pragma once

#include <trapeze/color.h>
#include <trapeze/operator.h>

#include <array>

namespace trapeze::reference {

/// Premultiplied red, green, blue and alpha, from 0 to 1.
using Real = std::array<double, 4>;

Real to_real(Premultiplied pixel);
Real mix(const Real& from, const Real& to, double share);

/// The largest difference in any channel, in levels of 255.
double distance(const Real& a, const Real& b);

/// `(source IN mask) OP dest`, where the mask has an alpha for each channel.
Real composite(Operator op, const Real& source, const Real& mask, const Real& dest);

}  // namespace trapeze::reference
