#pragma once

#include <trapeze/trigonometry.h>

#include <algorithm>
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
  void for_each_between(Point from, Point to, int turn, Visit visit) {
    if (static_cast<int>(corners_.size()) != count_) build();
    int index = static_cast<int>(std::upper_bound(order_.begin(), order_.end(), order_of(from)) -
                                 order_.begin());
    if (turn < 0) index += count_ - 1;
    for (int steps = 0; steps <= count_ / 2; ++steps, index += turn) {
      const Point corner = corners_[(index + count_) % count_];
      if (turn * cross(corner, to) <= 0 && (steps > 0 || corner != from)) return;
      if (corner != from) visit(corner);
    }
  }

 private:
  /// Rises with a direction's angle, from 0 to 4 over a turn.
  static double order_of(Point unit) {
    const double along = unit.x / (std::abs(unit.x) + std::abs(unit.y));
    return unit.y < 0 ? 3 + along : 1 - along;
  }

  void build() {
    corners_.clear();
    order_.clear();
    for (int i = 0; i < count_; ++i) {
      corners_.push_back(direction(360.0 * i / count_));
      order_.push_back(order_of(corners_.back()));
    }
  }

  int count_ = 0;
  std::vector<Point> corners_;
  std::vector<double> order_;
};

}  // namespace trapeze::tessellation
