#pragma once

#include "extent.h"

#include <trapeze/fixed.h>
#include <values/outline.h>

#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace trapeze::tessellation {

/// Both coordinates in one register.
using Pair = double __attribute__((vector_size(16)));
using FixedPair = std::int32_t __attribute__((vector_size(8)));

inline Pair as_pair(Point point) {
  return std::bit_cast<Pair>(point);
}

/// `Fixed::nearest` of each coordinate.
inline FixedPoint to_fixed(Point point) {
  const Pair scaled = as_pair(point) * Fixed::kOne + 0.5;
  // Adding 1.5 · 2^52 rounds to the nearest integer, and leaves that in the low bits.
  const Pair shifted = scaled + 0x1.8p52;
  const auto is_above = shifted - 0x1.8p52 > scaled;
  const auto floor = std::bit_cast<decltype(is_above)>(shifted) + is_above;
  return std::bit_cast<FixedPoint>(__builtin_convertvector(floor, FixedPair));
}

/// Closed contours on the fixed-point grid. This is where floating point ends for shapes: a fill
/// covers exactly the samples inside its polygon.
class Polygon {
 public:
  /// How many equal contours one counts as.
  enum class Weight : std::uint8_t { light = 1, heavy = Outline::kHeavy };

  void clear() {
    count_ = 0;
    ends_.clear();
    weights_.clear();
    extent_ = {};
    rise_ = 0;
    heavy_contours_ = 0;
  }

  /// Adds a contour given in device pixels, unless it misses `view`. What lies beyond the range of
  /// 16.16 is pressed onto its rim, which changes no winding within. Throws an `Error` for NaN, for
  /// coordinates past 1e100 and for too many corners.
  void add_contour(std::span<const Point> points, const Extent& view,
                   Weight weight = Weight::light);

  std::size_t corner_count() const { return count_; }
  std::size_t contour_count() const { return ends_.size(); }
  /// At least three corners. The last connects to the first.
  std::span<const FixedPoint> contour(std::size_t index) const {
    return {corners_.data() + (index == 0 ? 0 : ends_[index - 1]), corners_.data() + ends_[index]};
  }
  int weight(std::size_t index) const { return static_cast<int>(weights_[index]); }

  /// The same polygon, unless it has too many corners or its trapezoids would be the quicker to
  /// draw.
  std::optional<Outline> as_outline(FillRule rule);

 private:
  FixedPoint* room_for(std::size_t more);
  void add_pressed_edge(Point from, Point to);
  void sort_by_weight();

  std::vector<FixedPoint> corners_;  ///< Only grows.
  std::size_t count_ = 0;
  std::vector<std::uint32_t> ends_;
  std::vector<Weight> weights_;
  Extent extent_;
  double rise_ = 0;  ///< The heights of all the edges, in pixels.
  std::uint32_t heavy_contours_ = 0;
  /// The contours again, with the heavy ones last.
  std::vector<FixedPoint> sorted_corners_;
  std::vector<std::uint32_t> sorted_ends_;
};

/// Throws an `Error` unless `point` is a number that the tessellator's arithmetic cannot overflow.
void check_coordinates(Point point);

/// Throws an `Error` if a path has come to more trapezoids than a device takes.
void check_trapezoid_count(std::size_t count);

}  // namespace trapeze::tessellation
