#include "convexity.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "boundary.h"

namespace trapeze::tessellation {
namespace {

/// Clockwise, by Andrew's monotone chain. The first corner is also the last.
std::vector<Point> convex_hull(std::vector<Point> points) {
  std::ranges::sort(points, {}, [](Point point) { return std::pair(point.x, point.y); });
  std::vector<Point> rim;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = rim.size();
    for (const Point point : points) {
      while (rim.size() >= start + 2 && cross(rim.back() - rim.end()[-2], point - rim.back()) <= 0)
        rim.pop_back();
      rim.push_back(point);
    }
    std::reverse(points.begin(), points.end());
  }
  return rim;
}

}  // namespace

bool fill_their_hull(std::span<const Trapezoid> trapezoids) {
  std::vector<Point> corners;
  double missing = 0;
  for (const Trapezoid& trapezoid : trapezoids) {
    const auto [a, b, c, d] = corners_of(trapezoid);
    corners.insert(corners.end(), {a, b, c, d});
    missing -= cross(c - a, d - b) / 2;
  }

  const std::vector<Point> rim = convex_hull(std::move(corners));
  double perimeter = 0;
  for (std::size_t i = 1; i < rim.size(); ++i) {
    const Point edge = rim[i] - rim[i - 1];
    missing += cross(rim[i - 1] - rim[0], edge) / 2;
    perimeter += std::sqrt(dot(edge, edge));
  }
  return missing <= perimeter / Fixed::kOne;
}

}  // namespace trapeze::tessellation
