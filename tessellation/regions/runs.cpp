#include <tessellation/runs.h>

#include <values/trapezoids.h>

#include <algorithm>
#include <utility>

#include "predicates.h"

namespace trapeze::tessellation {
namespace {

constexpr std::int32_t kHalf = Fixed::kOne / 2;

/// The first row or column whose centre is not before `coordinate`.
int first_center_from(Fixed coordinate) {
  return (coordinate.raw + kHalf - 1) >> Fixed::kFractionBits;
}

int pixel_at(Fixed coordinate) {
  return coordinate.raw >> Fixed::kFractionBits;
}

Runs sorted_and_joined(Runs runs) {
  std::erase(runs, Box{});
  std::ranges::sort(runs, {}, [](const Box& run) { return std::pair(run.top, run.left); });
  Runs joined;
  for (const Box& run : runs) {
    if (!joined.empty() && joined.back().top == run.top && joined.back().right >= run.left) {
      joined.back() = hull(joined.back(), run);
    } else {
      joined.push_back(run);
    }
  }
  return joined;
}

}  // namespace

Fixed first_point_from(const Line& line, Fixed y) {
  const auto run = Wide{distance(line.a.x, line.b.x)} * distance(line.a.y, y);
  const std::int64_t height = distance(line.a.y, line.b.y);
  return {static_cast<std::int32_t>(line.a.x.raw + run / height + (run % height > 0 ? 1 : 0))};
}

Runs centers_inside(std::span<const Trapezoid> trapezoids, const Box& within) {
  Runs runs;
  for (const auto& [top, bottom, left, right] : trapezoids) {
    const int end = std::min(first_center_from(bottom), within.bottom);
    for (int row = std::max(first_center_from(top), within.top); row < end; ++row) {
      const Fixed y{Fixed::whole(row).raw + kHalf};
      runs.push_back(
          intersection(within, {first_center_from(first_point_from(left, y)), row,
                                first_center_from(first_point_from(right, y)), row + 1}));
    }
  }
  return sorted_and_joined(std::move(runs));
}

Runs pixels_near(std::span<const Trapezoid> trapezoids, const Box& within) {
  Runs runs;
  for (const auto& [top, bottom, left, right] : trapezoids) {
    const int end = std::min(pixel_at({bottom.raw - 1}) + 1, within.bottom);
    for (int row = std::max(pixel_at(top), within.top); row < end; ++row) {
      const Fixed first = std::max(top, Fixed::whole(row));
      const Fixed last{std::min(bottom, Fixed::whole(row + 1)).raw - 1};
      const Fixed from = std::min(first_point_from(left, first), first_point_from(left, last));
      const Fixed to = std::max(first_point_from(right, first), first_point_from(right, last));
      runs.push_back(intersection(within, {pixel_at(from) - 1, row, pixel_at(to) + 2, row + 1}));
    }
  }
  return sorted_and_joined(std::move(runs));
}

Box bounds_of(const Runs& runs) {
  Box bounds;
  for (const Box& run : runs) bounds = hull(bounds, run);
  return bounds;
}

std::vector<Trapezoid> as_trapezoids(const Runs& runs) {
  std::vector<Trapezoid> trapezoids;
  for (const Box& run : runs) trapezoids.push_back(as_trapezoid(run));
  return trapezoids;
}

}  // namespace trapeze::tessellation
