#pragma once

#include <algorithm>
#include <cstdint>

namespace trapeze {

/// The product `a × b` of two channels: `a·b / 255`, rounded to nearest.
constexpr std::uint8_t multiply_channels(std::uint8_t a, std::uint8_t b) {
  return static_cast<std::uint8_t>((a * b + 127) / 255);
}

/// The channel nearest to a fraction of 1. Fractions outside 0 to 1 are clamped, and NaN gives 0.
constexpr std::uint8_t to_channel(double fraction) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): the value is positive, and halves go up.
  return fraction > 0 ? static_cast<std::uint8_t>(std::min(fraction, 1.0) * 255 + 0.5) : 0;
}

/// An sRGB colour with straight alpha, as people write it.
struct Color {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;
  std::uint8_t alpha = 255;

  /// The opaque colour `0xRRGGBB`.
  static constexpr Color rgb(std::uint32_t hex) {
    return {static_cast<std::uint8_t>(hex >> 16), static_cast<std::uint8_t>(hex >> 8),
            static_cast<std::uint8_t>(hex), 255};
  }
  static constexpr Color transparent() { return {0, 0, 0, 0}; }

  /// This colour with its alpha scaled by `opacity`, from 0 to 1.
  constexpr Color faded(double opacity) const {
    return {red, green, blue, to_channel(alpha / 255.0 * opacity)};
  }

  friend constexpr bool operator==(Color, Color) = default;
};

/// A pixel as surfaces hold it: `0xAARRGGBB`, with each colour channel multiplied by alpha.
struct Premultiplied {
  std::uint32_t argb = 0;

  constexpr std::uint8_t alpha() const { return static_cast<std::uint8_t>(argb >> 24); }
  constexpr std::uint8_t red() const { return static_cast<std::uint8_t>(argb >> 16); }
  constexpr std::uint8_t green() const { return static_cast<std::uint8_t>(argb >> 8); }
  constexpr std::uint8_t blue() const { return static_cast<std::uint8_t>(argb); }

  friend constexpr bool operator==(Premultiplied, Premultiplied) = default;
};

/// Multiplies each colour channel by alpha.
constexpr Premultiplied premultiply(Color color) {
  const auto scaled = [&](std::uint8_t channel) -> std::uint32_t {
    return multiply_channels(channel, color.alpha);
  };
  return {std::uint32_t{color.alpha} << 24 | scaled(color.red) << 16 | scaled(color.green) << 8 |
          scaled(color.blue)};
}

/// The colour that `premultiply` takes back to `pixel`, if no channel of that exceeds its alpha.
constexpr Color unpremultiply(Premultiplied pixel) {
  const int alpha = pixel.alpha();
  if (alpha == 0) return Color::transparent();
  const auto straight = [&](int channel) {
    return static_cast<std::uint8_t>(std::min(255, (channel * 255 + alpha / 2) / alpha));
  };
  return {straight(pixel.red()), straight(pixel.green()), straight(pixel.blue()), pixel.alpha()};
}

}  // namespace trapeze
