#pragma once

#include <compare>
#include <cstdint>

namespace trapeze {

/// A coordinate in 16.16 fixed point: `raw` counts 1/65536 of a pixel.
struct Fixed {
  static constexpr int kFractionBits = 16;
  static constexpr std::int32_t kOne = 1 << kFractionBits;

  std::int32_t raw;

  /// A whole number of pixels, from -32768 to 32767.
  static constexpr Fixed whole(int pixels) { return {pixels * kOne}; }

  /// Whether `nearest` can represent `pixels`. False for NaN.
  static constexpr bool holds(double pixels) {
    return pixels >= -32768.0 && pixels * kOne + 0.5 < 2147483648.0;
  }

  /// The nearest value. Halves round up, so that whole-pixel translation commutes with rounding.
  /// Requires `holds(pixels)`.
  static constexpr Fixed nearest(double pixels) {
    const double scaled = pixels * kOne + 0.5;
    const auto truncated = static_cast<std::int32_t>(scaled);
    return {truncated - static_cast<std::int32_t>(truncated > scaled)};
  }

  /// The exact value, in pixels.
  constexpr double to_double() const { return raw / static_cast<double>(kOne); }

  friend constexpr auto operator<=>(Fixed, Fixed) = default;
};

/// A position in device pixels, y down.
struct FixedPoint {
  Fixed x;
  Fixed y;

  friend constexpr bool operator==(FixedPoint, FixedPoint) = default;
};

}  // namespace trapeze
