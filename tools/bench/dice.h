#pragma once

#include <trapeze/color.h>

#include <cstdint>

namespace trapeze::bench {

/// Pseudo-random numbers that are cheap enough to draw within a timing, and the same everywhere.
class Dice {
 public:
  explicit Dice(std::uint64_t seed = 1) : state_(seed) {}

  /// The upper half of Knuth's 64-bit linear congruential generator.
  std::uint32_t bits() {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return static_cast<std::uint32_t>(state_ >> 32);
  }

  /// From 0 to just under `limit`.
  double up_to(double limit) { return limit * 0x1p-32 * bits(); }

  /// Any colour, with any alpha.
  Color color() {
    const std::uint32_t channels = bits();
    Color any = Color::rgb(channels);
    any.alpha = static_cast<std::uint8_t>(channels >> 24);
    return any;
  }

 private:
  std::uint64_t state_;
};

}  // namespace trapeze::bench
