#include "path_measure.h"

#include <trapeze/trigonometry.h>

#include <algorithm>

namespace trapeze::svg {

Point PathMeasure::Segment::position(double t) const {
  const auto& [a, b, c, d] = points;
  const double s = 1 - t;
  if (weight == 0)
    return a * (s * s * s) + b * (3 * s * s * t) + c * (3 * s * t * t) + d * (t * t * t);
  const double middle = 2 * weight * s * t;
  return (a * (s * s) + b * middle + c * (t * t)) / (s * s + middle + t * t);
}

Point PathMeasure::Segment::velocity(double t) const {
  const auto& [a, b, c, d] = points;
  const double s = 1 - t;
  if (weight == 0) return ((b - a) * (s * s) + (c - b) * (2 * s * t) + (d - c) * (t * t)) * 3;
  const double sum = s * s + 2 * weight * s * t + t * t;
  return ((b - a) * (weight * s * s) + (c - a) * (s * t) + (c - b) * (weight * t * t)) *
         (2 / (sum * sum));
}

// Three-point Gauss-Legendre quadrature of the speed, in panels so that a tight turn spoils little.
double PathMeasure::Segment::length_to(double t) const {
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
double PathMeasure::Segment::parameter_at(double distance, double whole) const {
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

PathMeasure::PathMeasure(const Path& path) {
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
  is_loop_ = std::ranges::count(path.verbs(), move) == 1 && path.verbs().back() == close;
}

void PathMeasure::add(Segment segment, double length) {
  segment.end = this->length() + length;
  if (segment.end > this->length()) segments_.push_back(segment);
}

void PathMeasure::add_line(Point from, Point to) {
  add({{from, (from + to) / 2, to}, 1}, trapeze::length(to - from));
}

PathMeasure::Station PathMeasure::at(double distance) const {
  distance = std::clamp(distance, 0.0, length());
  const auto segment =
      std::ranges::upper_bound(segments_.begin(), segments_.end() - 1, distance, {}, &Segment::end);
  const double start = segment == segments_.begin() ? 0 : segment[-1].end;
  const double t = segment->parameter_at(distance - start, segment->end - start);
  Point heading = segment->velocity(t);
  // A curve stands still where a control point lies on its end, but not just beside that.
  if (heading == Point{}) heading = segment->velocity(t < 0.5 ? t + 1e-6 : t - 1e-6);
  return {segment->position(t), heading / trapeze::length(heading)};
}

}  // namespace trapeze::svg
