#include "taps.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace trapeze::compositor {
namespace {

// Pixels are sampled a vector at a time, all as finely as the one that needs it most.
constexpr int kVector = 16;

/// The most that a ramp changes from a pixel of `box` to the next along an axis.
double longest_step(const Ramp& ramp, const Box& box, std::int64_t LinearForm::*axis) {
  const auto real = [](std::int64_t value) { return static_cast<double>(value); };
  if (!ramp.has_perspective) return std::abs(real(ramp.form.*axis)) * 0x1p-32;
  // A step is a linear function over the product of two divisors, and each peaks at a corner.
  double change = 0;
  double nearest = std::numeric_limits<double>::infinity();
  double farthest = 0;
  for (const int y : {box.top, box.bottom}) {
    for (const int x : {box.left - kVector, box.right + kVector}) {
      const double divisor = real(ramp.divisor.at(x, y));
      change = std::max(change, std::abs(real(ramp.form.*axis) * divisor -
                                         real(ramp.divisor.*axis) * real(ramp.form.at(x, y))));
      nearest = std::min(nearest, divisor);
      farthest = std::max(farthest, divisor);
    }
  }
  if (farthest <= 0) return 0;
  return nearest <= 0 ? Placement::kLongestStep : change / (nearest * nearest);
}

Taps taps_in_tile(const Placement& placement, const Box& tile) {
  double taps = static_cast<double>(tile.width() + kVector) * tile.height();
  bool apart = false;
  for (const auto axis : {&LinearForm::per_x, &LinearForm::per_y}) {
    const double step =
        std::max(longest_step(placement.u, tile, axis), longest_step(placement.v, tile, axis));
    taps *= 2 * std::clamp<double>(std::floor(step + 0.876), 1, Placement::kMostSpread) - 1;
    apart |= step > Placement::kMostSpread;
  }
  return {taps, apart ? taps : 0};
}

}  // namespace

Taps count_taps(const Placement& placement, const Box& area) {
  if (!placement.has_perspective()) return taps_in_tile(placement, area);

  // Only the pixels near the horizon take many, so each tile is bounded on its own.
  const int width = std::max(8 * kVector, area.width() / 16);
  const int height = std::max(4, area.height() / 256);
  Taps sum;
  for (int y = area.top; y < area.bottom; y += height) {
    for (int x = area.left; x < area.right; x += width) {
      const Taps taps =
          taps_in_tile(placement, intersection(area, Box::of({width, height}, {x, y})));
      sum = {sum.all + taps.all, sum.apart + taps.apart};
    }
  }
  return sum;
}

}  // namespace trapeze::compositor
