#pragma once

#include "scanner.h"

#include <cstdint>

// Numbers with units, written out or as `calc()`, `min()`, `max()` and `clamp()`.

namespace trapeze::svg {

/// A length as written, but with absolute units turned to pixels.
struct Length {
  enum class Unit : std::uint8_t { pixel, em, percent, rem, vw, vh, vmin, vmax };

  double value = 0;
  Unit unit = Unit::pixel;
  bool is_size = false;  ///< Whether it counts as zero if it comes out negative.
  /// What a calculation adds to `value`, in units other than `unit`.
  double pixels = 0;
  double ems = 0;

  static constexpr Length percent(double value) { return {value, Unit::percent}; }
  /// Whether it is a sum of several units.
  constexpr bool is_mixed() const { return pixels != 0 || ems != 0; }
};

struct Quantity {
  /// A percentage is a length.
  enum class Kind : std::uint8_t { number, angle, length };

  Kind kind = Kind::number;
  Length amount;  ///< Of a number, or of an angle in degrees, only its `value` counts.
  bool is_calculated = false;

  constexpr bool is_percentage() const {
    return amount.unit == Length::Unit::percent && !amount.is_mixed();
  }
};

/// Nothing if a `Length` cannot hold their mix of units.
std::optional<Length> difference(Length a, Length b);

/// The finite quantity that comes next. If there is none, nothing is taken.
std::optional<Quantity> read_quantity(Scanner& scanner);

}  // namespace trapeze::svg
