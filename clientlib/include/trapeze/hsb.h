#pragma once

#include <trapeze/api.h>
#include <trapeze/color.h>

namespace trapeze {

/// A colour by hue, saturation and brightness.
struct TRAPEZE_API Hsb {
  double hue = 0;  ///< In degrees: red at 0, green at 120 and blue at 240. Any number of turns.
  double saturation = 1;  ///< This and the others run from 0 to 1, and are clamped to that.
  double brightness = 1;
  double opacity = 1;

  /// Greys have the hue 0.
  static Hsb of(Color color);
  /// The nearest colour. Throws an `Error` for a hue that is not finite.
  Color color() const;
};

}  // namespace trapeze
