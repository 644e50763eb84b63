#include <trapeze/path.h>

#include "walk.h"

#include <trapeze/error.h>
#include <trapeze/trigonometry.h>

#include <cmath>
#include <numbers>

namespace trapeze {
namespace {

constexpr double kQuarterWeight = std::numbers::sqrt2 / 2;

/// Finds the extent of a path.
struct Measure {
  void move(Point point) { extent.include(point); }
  void line(Point end) { extent.include(end); }
  void end_contour(bool /*closed*/) {}

  template <typename Curve>
  void curve(const Curve& curve) {
    extent.include(curve.end);
    // Each coordinate turns back where its part of the tangent, a quadratic, is zero.
    const auto [a, b, c] = curve.tangent_polynomial();
    for (const auto axis : {&Point::x, &Point::y}) {
      const double root = std::sqrt(b.*axis * b.*axis - 4 * a.*axis * c.*axis);
      const double q = -(b.*axis + std::copysign(root, b.*axis)) / 2;
      for (const double t : {q / a.*axis, c.*axis / q}) {
        if (t > 0 && t < 1) extent.include(curve.at(1 - t, t));
      }
    }
  }

  tessellation::Extent extent;
};

}  // namespace

Path& Path::move_to(Point point) {
  if (!verbs_.empty() && verbs_.back() == Verb::move) {
    points_.back() = point;
  } else {
    verbs_.push_back(Verb::move);
    points_.push_back(point);
  }
  contour_start_ = point;
  return *this;
}

void Path::continue_contour(Point otherwise) {
  if (!has_open_contour()) move_to(empty() ? otherwise : contour_start_);
}

Path& Path::line_to(Point end) {
  continue_contour(end);
  verbs_.push_back(Verb::line);
  points_.push_back(end);
  return *this;
}

Path& Path::quadratic_to(Point control, Point end) {
  continue_contour(control);
  verbs_.push_back(Verb::quadratic);
  points_.push_back(control);
  points_.push_back(end);
  return *this;
}

Path& Path::cubic_to(Point control1, Point control2, Point end) {
  continue_contour(control1);
  verbs_.push_back(Verb::cubic);
  points_.push_back(control1);
  points_.push_back(control2);
  points_.push_back(end);
  return *this;
}

Path& Path::conic_to(Point control, Point end, double weight) {
  if (!(weight >= 0.7 && weight <= 1)) throw Error("an arc's weight must be from 0.7 to 1");
  continue_contour(control);
  add_arc_piece(control, end, weight);
  return *this;
}

void Path::add_arc_piece(Point control, Point end, double weight) {
  verbs_.push_back(Verb::arc);
  points_.push_back(control);
  points_.push_back(end);
  weights_.push_back(weight);
}

void Path::add_sweep(const Transform& from_unit_circle, double start, double sweep) {
  // A NaN makes one piece, which carries it on to be reported.
  const int pieces =
      std::abs(sweep) > 90 ? static_cast<int>(std::ceil(std::abs(sweep) / 90 - 1e-9)) : 1;
  const double half = sweep / (2 * pieces);
  const double weight = direction(half).x;
  for (int i = 1; i <= pieces; ++i) {
    add_arc_piece(from_unit_circle(direction(start + (2 * i - 1) * half) / weight),
                  from_unit_circle(direction(start + 2 * i * half)), weight);
  }
}

Path& Path::arc_to(const EndpointArc& arc) {
  continue_contour(arc.end);
  const Point start = points_.back();
  if (start == arc.end) return *this;
  const Point radii{std::abs(arc.radii.x), std::abs(arc.radii.y)};
  if (radii.x == 0 || radii.y == 0) return line_to(arc.end);

  // Seen from the chord's middle, with the ellipse as a unit circle, the ends are at ±half_chord.
  const Point turned = Transform::rotation(-arc.rotation).map_vector((start - arc.end) / 2);
  Point half_chord{turned.x / radii.x, turned.y / radii.y};
  const double growth = std::max(1.0, length(half_chord));
  half_chord = half_chord / growth;
  const double sine = length(half_chord);
  // An arc this flat is its chord, to within the precision of its radius.
  if (sine < 1e-8 && (!arc.large || sine == 0)) return line_to(arc.end);

  const double cosine = growth > 1 ? 0 : std::sqrt(std::max(0.0, 1 - sine * sine));
  const double side = arc.large != arc.clockwise ? 1 : -1;
  const Point center = Point{half_chord.y, -half_chord.x} * (side * cosine / sine);
  const double small_sweep = 2 * angle_of({cosine, sine});
  const double sweep = arc.large ? 360 - small_sweep : small_sweep;

  const Point middle = (start + arc.end) / 2;
  add_sweep(Transform::translation(middle.x, middle.y) * Transform::rotation(arc.rotation) *
                Transform::scaling(radii.x * growth, radii.y * growth) *
                Transform::translation(center.x, center.y),
            angle_of(half_chord - center), arc.clockwise ? sweep : -sweep);
  points_.back() = arc.end;
  return *this;
}

Path& Path::arc(const Circle& circle, double start_degrees, double sweep_degrees) {
  const Transform from_unit{circle.radius, 0, 0, circle.radius, circle.center.x, circle.center.y};
  const Point start = from_unit(direction(start_degrees));
  if (has_open_contour()) {
    line_to(start);
  } else {
    move_to(start);
  }
  if (sweep_degrees != 0)
    add_sweep(from_unit, start_degrees, std::clamp(sweep_degrees, -360.0, 360.0));
  return *this;
}

Path& Path::close() {
  if (has_open_contour()) verbs_.push_back(Verb::close);
  return *this;
}

Path& Path::add_rect(const Rect& rect) {
  move_to({rect.x, rect.y});
  points_.push_back({rect.right(), rect.y});
  points_.push_back({rect.right(), rect.bottom()});
  points_.push_back({rect.x, rect.bottom()});
  for (const Verb verb : {Verb::line, Verb::line, Verb::line, Verb::close}) verbs_.push_back(verb);
  return *this;
}

Path& Path::add_rounded_rect(const Rect& rect, Point radii) {
  const double rx = std::min(radii.x, rect.width / 2);
  const double ry = std::min(radii.y, rect.height / 2);
  if (rx <= 0 || ry <= 0) return add_rect(rect);
  const double left = rect.x;
  const double top = rect.y;
  const double right = rect.right();
  const double bottom = rect.bottom();
  move_to({left + rx, top});
  line_to({right - rx, top}).add_arc_piece({right, top}, {right, top + ry}, kQuarterWeight);
  line_to({right, bottom - ry})
      .add_arc_piece({right, bottom}, {right - rx, bottom}, kQuarterWeight);
  line_to({left + rx, bottom}).add_arc_piece({left, bottom}, {left, bottom - ry}, kQuarterWeight);
  line_to({left, top + ry}).add_arc_piece({left, top}, {left + rx, top}, kQuarterWeight);
  return close();
}

Path& Path::add_ellipse(Point center, Point radii) {
  const Point low = center - radii;
  const Point high = center + radii;
  move_to({high.x, center.y});
  add_arc_piece({high.x, high.y}, {center.x, high.y}, kQuarterWeight);
  add_arc_piece({low.x, high.y}, {low.x, center.y}, kQuarterWeight);
  add_arc_piece({low.x, low.y}, {center.x, low.y}, kQuarterWeight);
  add_arc_piece({high.x, low.y}, {high.x, center.y}, kQuarterWeight);
  return close();
}

Path& Path::add_circle(const Circle& circle) {
  return add_ellipse(circle.center, {circle.radius, circle.radius});
}

Path& Path::add_polygon(std::span<const Point> corners) {
  if (corners.empty()) return *this;
  move_to(corners.front());
  for (const Point corner : corners.subspan(1)) line_to(corner);
  return close();
}

Path& Path::add_path(const Path& other, const Transform& transform) {
  if (&other == this) return add_path(Path(other), transform);
  if (other.empty()) return *this;
  move_to(transform(other.points_.front()));
  verbs_.insert(verbs_.end(), other.verbs_.begin() + 1, other.verbs_.end());
  for (const Point point : other.points().subspan(1)) points_.push_back(transform(point));
  weights_.insert(weights_.end(), other.weights_.begin(), other.weights_.end());
  contour_start_ = transform(other.contour_start_);
  return *this;
}

void Path::clear() {
  verbs_.clear();
  points_.clear();
  weights_.clear();
  contour_start_ = {};
}

std::optional<Point> Path::current_point() const {
  if (empty()) return std::nullopt;
  return has_open_contour() ? points_.back() : contour_start_;
}

Rect Path::bounds(const Transform& transform) const {
  if (empty()) return {};
  Measure measure;
  tessellation::walk(*this, transform, measure);
  return measure.extent.rect();
}

}  // namespace trapeze
