#include <trapeze/path_measure.h>

#include <trapeze/error.h>
#include <trapeze/trigonometry.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace trapeze {
namespace {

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

Point Segment::position(double t) const {
  const auto& [a, b, c, d] = points;
  const double s = 1 - t;
  if (weight == 0)
    return a * (s * s * s) + b * (3 * s * s * t) + c * (3 * s * t * t) + d * (t * t * t);
  const double middle = 2 * weight * s * t;
  return (a * (s * s) + b * middle + c * (t * t)) / (s * s + middle + t * t);
}

Point Segment::velocity(double t) const {
  const auto& [a, b, c, d] = points;
  const double s = 1 - t;
  if (weight == 0) return ((b - a) * (s * s) + (c - b) * (2 * s * t) + (d - c) * (t * t)) * 3;
  const double sum = s * s + 2 * weight * s * t + t * t;
  return ((b - a) * (weight * s * s) + (c - a) * (s * t) + (c - b) * (weight * t * t)) *
         (2 / (sum * sum));
}

// Three-point Gauss-Legendre quadrature of the speed, in panels so that a tight turn spoils little.
double Segment::length_to(double t) const {
  constexpr int kPanels = 8;
  constexpr double kNode = 0.3872983346207417;  // The square root of 3/5, halved.
  const double width = t / kPanels;
  const auto speed = [&](double panels) { return trapeze::length(velocity(panels * width)); };
  double sum = 0;
  for (int panel = 0; panel < kPanels; ++panel) {
    const double middle = panel + 0.5;
    sum += 5 * speed(middle - kNode) + 8 * speed(middle) + 5 * speed(middle + kNode);
  }
  return sum * width / 18;
}

// Newton's method, which bisects instead where a step would leave the bracket, as near a cusp.
double Segment::parameter_at(double distance, double whole) const {
  constexpr int kMostSteps = 24;
  constexpr double kTolerance = 1e-9;
  double low = 0;
  double high = 1;
  double t = std::clamp(distance / whole, low, high);
  for (int step = 0; step < kMostSteps; ++step) {
    const double excess = length_to(t) - distance;
    if (std::abs(excess) <= whole * kTolerance) break;
    (excess > 0 ? high : low) = t;
    t -= excess / trapeze::length(velocity(t));
    if (!(low < t && t < high)) t = (low + high) / 2;
  }
  return t;
}

void check_coordinates(const Path& path) {
  constexpr double kFarthest = 1e100;
  for (const Point point : path.points()) {
    if (!(std::abs(point.x) <= kFarthest && std::abs(point.y) <= kFarthest))
      throw Error("a path's coordinates must be numbers within 1e100 of zero");
  }
}

}  // namespace

struct PathMeasure::Table {
  explicit Table(const Path& path);

  double length() const { return segments.empty() ? 0 : segments.back().end; }
  void add(Segment segment, double its_length) {
    segment.end = length() + its_length;
    if (segment.end > length()) segments.push_back(segment);
  }
  void add_curve(const Segment& curve) { add(curve, curve.length_to(1)); }
  void add_line(Point from, Point to) {
    add({{from, (from + to) / 2, to}, 1}, trapeze::length(to - from));
  }

  std::vector<Segment> segments;  // Each has some length.
  Point first_point;
  bool is_loop = false;
};

PathMeasure::Table::Table(const Path& path) {
  check_coordinates(path);
  using enum Path::Verb;
  const Point* next = path.points().data();
  const double* weight = path.weights().data();
  Point start;
  for (const Path::Verb verb : path.verbs()) {
    switch (verb) {
      case move:
        start = *next++;
        break;
      case line:
        add_line(next[-1], next[0]);
        next += 1;
        break;
      case quadratic:
      case arc:
        add_curve({{next[-1], next[0], next[1]}, verb == arc ? *weight++ : 1});
        next += 2;
        break;
      case cubic:
        add_curve({{next[-1], next[0], next[1], next[2]}});
        next += 3;
        break;
      case close:
        add_line(next[-1], start);
        break;
    }
  }
  if (!path.empty()) first_point = path.points().front();
  is_loop = std::ranges::count(path.verbs(), move) == 1 && path.verbs().back() == close;
}

PathMeasure::PathMeasure(const Path& path) : table_(std::make_shared<const Table>(path)) {}

double PathMeasure::length() const {
  return table_->length();
}

bool PathMeasure::is_loop() const {
  return table_->is_loop;
}

PathMeasure::Station PathMeasure::at(double distance) const {
  if (std::isnan(distance)) throw Error("a distance along a path must be a number");
  const std::vector<Segment>& segments = table_->segments;
  if (segments.empty()) return {table_->first_point, {1, 0}};
  distance = std::clamp(distance, 0.0, length());
  const auto segment =
      std::ranges::upper_bound(segments.begin(), segments.end() - 1, distance, {}, &Segment::end);
  const double start = segment == segments.begin() ? 0 : segment[-1].end;
  const double t = segment->parameter_at(distance - start, segment->end - start);
  Point heading = segment->velocity(t);
  // A curve stands still where a control point lies on its end, but not just beside that.
  if (heading == Point{}) heading = segment->velocity(t < 0.5 ? t + 1e-6 : t - 1e-6);
  return {segment->position(t), heading / trapeze::length(heading)};
}

}  // namespace trapeze
