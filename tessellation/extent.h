#pragma once

#include <trapeze/geometry.h>

#include <algorithm>
#include <limits>

namespace trapeze::tessellation {

/// The corners of the upright box around some points. It starts around none.
struct Extent {
  static constexpr double kFar = std::numeric_limits<double>::infinity();

  Point min{kFar, kFar};
  Point max{-kFar, -kFar};

  static Extent of(const Rect& rect) { return {{rect.x, rect.y}, {rect.right(), rect.bottom()}}; }

  void include(Point point) {
    min = {std::min(min.x, point.x), std::min(min.y, point.y)};
    max = {std::max(max.x, point.x), std::max(max.y, point.y)};
  }

  Extent grown(double margin) const {
    return {{min.x - margin, min.y - margin}, {max.x + margin, max.y + margin}};
  }

  bool misses(const Extent& other) const {
    return max.x < other.min.x || max.y < other.min.y || min.x > other.max.x || min.y > other.max.y;
  }

  Rect rect() const { return {min.x, min.y, max.x - min.x, max.y - min.y}; }
};

}  // namespace trapeze::tessellation
