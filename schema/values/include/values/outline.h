#pragma once

#include <trapeze/fill_rule.h>
#include <trapeze/fixed.h>
#include <trapeze/geometry.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace trapeze {

/// A flattened path or the edge of a stroke, as closed contours on the fixed-point grid. It covers
/// the same samples as the trapezoids that it could be cut into, without the cost of finding where
/// its edges cross. It borrows its lists.
struct Outline {
  static constexpr std::size_t kMostCorners = 1 << 15;
  /// A heavy contour winds as this many equal ones, so that others are unlikely to cancel it.
  static constexpr int kHeavy = 16;
  /// Of corners by their weights. It takes over two to wind once, so no winding reaches 2^16.
  static constexpr std::size_t kMostWeight = 1 << 17;

  std::span<const FixedPoint> corners;
  /// Where each contour ends among the corners. None is empty, and its last corner joins its first.
  std::span<const std::uint32_t> ends;
  FillRule rule = FillRule::nonzero;
  FixedPoint min{};  ///< No corner lies beyond these two.
  FixedPoint max{};
  /// How many of the last contours are heavy. Only the nonzero rule has any.
  std::uint32_t heavy_contours = 0;

  /// The corners that come before those of the heavy contours.
  constexpr std::size_t light_corners() const {
    return heavy_contours < ends.size() ? ends[ends.size() - heavy_contours - 1] : 0;
  }
  constexpr std::size_t weight() const {
    return kHeavy * corners.size() - (kHeavy - 1) * light_corners();
  }

  /// The pixels of `within` that it may cover, once moved by `offset`.
  constexpr Box pixels(FixedPoint offset, const Box& within) const {
    const auto pixel = [](Fixed at, Fixed by, std::int64_t rounding) {
      return static_cast<int>((rounding + at.raw + by.raw) >> Fixed::kFractionBits);
    };
    constexpr int kUp = Fixed::kOne - 1;
    return intersection(within, {pixel(min.x, offset.x, 0), pixel(min.y, offset.y, 0),
                                 pixel(max.x, offset.x, kUp), pixel(max.y, offset.y, kUp)});
  }

  /// How many rows of pixels its edges pass through in all, between the heights `top` and `bottom`.
  constexpr std::int64_t edge_rows(std::int64_t top, std::int64_t bottom) const {
    std::int64_t rise = 0;
    std::uint32_t next = 0;
    for (const std::uint32_t end : ends) {
      const auto height = [&](std::uint32_t corner) {
        return std::min(std::max<std::int64_t>(corners[corner].y.raw, top), bottom);
      };
      for (std::int64_t from = height(end - 1); next < end; ++next) {
        const std::int64_t to = height(next);
        rise += std::max(to - from, from - to);
        from = to;
      }
    }
    return rise >> Fixed::kFractionBits;
  }
};

}  // namespace trapeze
