#pragma once

#include <trapeze/image_filter.h>

// The colour matrices that Filter Effects 1 defines, for `feColorMatrix` and the CSS functions.

namespace trapeze::svg::filters {

/// Each colour channel times `slope`, plus `intercept`.
ColorMatrix levels(double slope, double intercept = 0);
/// Alpha times `opacity`.
ColorMatrix fade(double opacity);
/// Grey at 0, and no change at 1.
ColorMatrix saturate(double amount);
/// No change at 0, and an old photograph at 1.
ColorMatrix sepia(double amount);
/// Turns colours about the grey axis, and keeps their luminance.
ColorMatrix hue_rotate(double degrees);
/// Black, as opaque as the colour was bright.
ColorMatrix luminance_to_alpha();

}  // namespace trapeze::svg::filters
