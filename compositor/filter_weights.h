// The integer definition of kernels and blurs, which every back end follows to the bit.
#pragma once

#include <trapeze/operand.h>

#include <cstdint>
#include <vector>

namespace trapeze::compositor {

/// A kernel's weights in 16.16 fixed point. It is their running sum that is rounded, so that
/// weights which sum to one still do. A channel becomes `(Σ weight · channel + 32768) >> 16`, with
/// alpha kept from 0 to 255 and colour from 0 to alpha.
std::vector<std::int32_t> fixed_weights(const Kernel& kernel);

/// A box filter with soft ends. Three in a row have exactly the variance of a Gaussian, come within
/// about 1% of its response to an edge, and cost the same at any size.
struct SoftBox {
  static constexpr int kPasses = 3;
  static constexpr int kFullWeight = 128;
  /// Between the passes along one axis, channels have this many more bits.
  static constexpr int kExtraBits = 4;

  int radius;      ///< Pixels this near have the full weight.
  int end_weight;  ///< That of the next pixel on either side.

  explicit SoftBox(double sigma);

  /// Each pass divides by this, rounding to nearest.
  int total_weight() const { return (2 * radius + 1) * kFullWeight + 2 * end_weight; }
  /// How far all the passes together read.
  int reach() const { return kPasses * (radius + 1); }
};

}  // namespace trapeze::compositor
