#pragma once

#include <trapeze/trigonometry.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

namespace trapeze::tessellation {

/// The regular polygon that stands in for a round pen of radius 1.
class PenPolygon {
 public:
  /// Picks the fewest corners, in fours, that stay within `tolerance` of the circle.
  void set_tolerance(double tolerance) {
    constexpr double kMostPerQuarter = 1 << 14;
    // A side that spans the angle 2a is 1 - cos a from the circle, which is less than a² / 2.
    const double per_quarter = std::numbers::pi / 4 / std::sqrt(2 * tolerance);
    count_ = 4 * (static_cast<int>(std::min(per_quarter, kMostPerQuarter)) + 1);
  }

  /// Calls `visit` for the corners on the way from one unit vector to another, at most half a turn
  /// on, clockwise if `turn` is 1 and the other way if it is -1.
  template <typename Visit>
  void for_each_between(const Point& from, const Point& to, int turn, Visit visit) {
    std::vector<Corner>& corners = kept_[count_ / 4 % kept_.size()];
    if (std::ssize(corners) != count_) build(corners);
    int index = static_cast<int>(
        std::ranges::upper_bound(corners, order_of(from), {}, &Corner::order) - corners.begin());
    if (turn < 0) index += count_ - 1;
    for (int steps = 0; steps <= count_ / 2; ++steps, index += turn) {
      const Point corner = corners[(index + count_) % count_].point;
      if (turn * cross(corner, to) <= 0 && (steps > 0 || corner != from)) return;
      if (corner != from) visit(corner);
    }
  }

 private:
  struct Corner {
    Point point;
    double order;
  };

  /// Rises with a direction's angle, from 0 to 4 over a turn.
  static double order_of(Point unit) {
    const double along = unit.x / (std::abs(unit.x) + std::abs(unit.y));
    return unit.y < 0 ? 3 + along : 1 - along;
  }

  void build(std::vector<Corner>& corners) const {
    corners.clear();
    for (int i = 0; i < count_; ++i) {
      const Point point = direction(360.0 * i / count_);
      corners.push_back({point, order_of(point)});
    }
  }

  int count_ = 0;
  /// The last few, by their counts. A drawing goes back and forth among its pens.
  std::array<std::vector<Corner>, 8> kept_;
};

}  // namespace trapeze::tessellation
