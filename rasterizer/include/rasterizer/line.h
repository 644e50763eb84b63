#pragma once

#include <trapeze/trapezoid.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>

namespace trapeze::rasterizer {

/// A line that is not horizontal, in 1/65536 pixel.
///
/// A sample lies on or right of a line exactly when it lies on or right of the line's x rounded up
/// to the fixed-point grid, so all that matters is that ceiling on each sample row. Floats only
/// ever guess it. An integer remainder then corrects the guess, and no rounding reaches a pixel.
struct ExactLine {
  [[gnu::always_inline]] static ExactLine of(const Line& line, std::int64_t shift_x,
                                             std::int64_t shift_y) {
    const std::int64_t dx = std::int64_t{line.b.x.raw} - line.a.x.raw;
    const std::int64_t dy = std::int64_t{line.b.y.raw} - line.a.y.raw;
    return {line.a.x.raw + shift_x, line.a.y.raw + shift_y, dy < 0 ? -dx : dx, std::abs(dy),
            static_cast<double>(dx) / static_cast<double>(dy)};
  }

  /// Where the line meets the row `at`. Anywhere near a surface, this is off by less than 2^-16.
  double estimate_x(std::int64_t at) const {
    return static_cast<double>(x) + slope * static_cast<double>(at - y);
  }

  /// `dy` times how far `guess` lies right of the line on the row `at`. The products may wrap, but
  /// for a guess that is close their difference is small, and so exact.
  std::int64_t excess(std::int64_t guess, std::int64_t at) const {
    using U = std::uint64_t;
    return static_cast<std::int64_t>(U(guess - x) * U(dy) - U(at - y) * U(dx));
  }

  /// The ceiling on the row `at`, kept between the sides of two pixels. It may pass those by a
  /// unit, in which there is no sample.
  std::int32_t ceil_x(std::int64_t at, std::int64_t left, std::int64_t right) const {
    // The nearest integer is the ceiling, or one less.
    const auto guess = static_cast<std::int32_t>(std::min(
        std::max(estimate_x(at) + 0.5, static_cast<double>(left)), static_cast<double>(right)));
    return guess + static_cast<std::int32_t>(excess(guess, at) < 0);
  }

  std::int64_t x;  ///< A point of the line.
  std::int64_t y;
  std::int64_t dx;
  std::int64_t dy;  ///< Positive.
  double slope;     ///< `dx / dy`.
};

}  // namespace trapeze::rasterizer
