#pragma once

#include <trapeze/image.h>
#include <trapeze/operand.h>

#include <cstdint>

namespace trapeze {

/// Which end of a set of levels to keep.
enum class Extreme : std::uint8_t { least, greatest };

/// Gives each channel of an argb32 image its extreme within `radius` along each axis. Beyond the
/// image, `extend` is `none` or `pad`. A pixel costs the same at any radius.
void keep_extremes(Image& image, Extreme extreme, Offset radius, Extend extend);

}  // namespace trapeze
