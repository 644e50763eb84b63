#pragma once

#include <trapeze/path.h>

#include <array>
#include <vector>

namespace trapeze::svg {

/// Distances along a path. Moves between its contours count for nothing.
class PathMeasure {
 public:
  /// A place on the path.
  struct Station {
    Point point;
    Point tangent;  ///< Of length 1.
  };

  explicit PathMeasure(const Path& path);

  /// Of all the contours together.
  double length() const { return segments_.empty() ? 0 : segments_.back().end; }
  /// Whether the path is a single closed contour.
  bool is_loop() const { return is_loop_; }
  /// The place `distance` from the start, or the nearer end. The path must have some length.
  Station at(double distance) const;

 private:
  /// A cubic, or else a rational quadratic on the first three points. The parameter is from 0 to 1.
  struct Segment {
    std::array<Point, 4> points;
    double weight = 0;  // Zero for a cubic.
    double end = 0;     // Its distance from the start of the path.

    Point position(double t) const;
    Point velocity(double t) const;
    double length_to(double t) const;
    double parameter_at(double distance, double whole) const;
  };

  void add(Segment segment, double length);
  void add_curve(const Segment& curve) { add(curve, curve.length_to(1)); }
  void add_line(Point from, Point to);

  std::vector<Segment> segments_;
  bool is_loop_ = false;
};

}  // namespace trapeze::svg
