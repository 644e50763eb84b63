#include "filter_weights.h"

#include <trapeze/fixed.h>

#include <cmath>
#include <utility>

namespace trapeze::compositor {

std::vector<std::int32_t> fixed_weights(const Kernel& kernel) {
  std::vector<std::int32_t> weights;
  weights.reserve(kernel.weights.size());
  double sum = 0;
  std::int32_t given = 0;
  for (const double weight : kernel.weights) {
    const std::int32_t due = Fixed::nearest(sum += weight).raw;
    weights.push_back(due - std::exchange(given, due));
  }
  return weights;
}

SoftBox::SoftBox(double sigma) {
  // The widest plain box with no more than a pass's variance, and the ends that make up the rest.
  const double variance = sigma * sigma / kPasses;
  const double r = std::floor((std::sqrt(12 * variance + 1) - 1) / 2);
  const double ends =
      (2 * r + 1) * (3 * variance - r * (r + 1)) / (6 * ((r + 1) * (r + 1) - variance));
  radius = static_cast<int>(r);
  end_weight = static_cast<int>(std::floor(ends * kFullWeight + 0.5));
}

}  // namespace trapeze::compositor
