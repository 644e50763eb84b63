#pragma once

#include <trapeze/composite.h>

#include <cstdint>

namespace trapeze {

/// The samples of a pixel along one axis, at `first + step · i` in units of 1/65536 pixel.
///
/// In every grid `count · step` is 65535, so a multiplication by `count` divides by `step`. Add
/// `bias()` to a coordinate, and the top half names a pixel while `samples_before` turns the bottom
/// half into the number of that pixel's samples that lie before the coordinate.
struct SampleAxis {
  std::int32_t count;
  std::int32_t first;
  std::int32_t step;

  constexpr std::int32_t bias() const { return step - first; }
  constexpr std::int32_t samples_before(std::int32_t biased) const {
    return ((biased & 0xFFFF) * count) >> 16;
  }

  /// The number of the first sample at or after `coordinate`, counting from pixel 0.
  constexpr std::int64_t index_of(std::int64_t coordinate) const {
    return ((coordinate + bias()) * count) >> 16;
  }
  /// Where the sample with a number that is not negative lies.
  constexpr std::int64_t sample(std::uint32_t index) const {
    return first + std::int64_t{step} * index + index / static_cast<std::uint32_t>(count);
  }

  /// The first sample at or after `coordinate`.
  constexpr std::int32_t next_sample(std::int32_t coordinate) const {
    const std::int32_t biased = coordinate + bias();
    return (biased & ~0xFFFF) + first + step * samples_before(biased);
  }
};

/// The samples of a pixel.
struct Grid {
  SampleAxis x;
  SampleAxis y;

  /// The coverage of a pixel that is wholly inside.
  constexpr std::int32_t full() const { return x.count * y.count; }
};

constexpr Grid grid_of(Depth depth) {
  if (depth == Depth::one) return {{1, 32768, 65535}, {1, 32768, 65535}};
  if (depth == Depth::four) return {{5, 6554, 13107}, {3, 10923, 21845}};
  if (depth == Depth::sixteen) return {{257, 128, 255}, {255, 129, 257}};
  return {{17, 1928, 3855}, {15, 2185, 4369}};
}

/// The default grid, whose coverage fills a byte.
inline constexpr Grid kFineGrid = grid_of(Depth::eight);

}  // namespace trapeze
