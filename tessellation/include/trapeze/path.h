#pragma once

#include <trapeze/api.h>
#include <trapeze/fill_rule.h>
#include <trapeze/geometry.h>
#include <trapeze/transform.h>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace trapeze {

/// An elliptical arc to `end`, as SVG's path data gives one.
struct EndpointArc {
  Point radii;
  double rotation = 0;     ///< Of the ellipse's x axis, in degrees.
  bool large = false;      ///< The longer way around.
  bool clockwise = false;  ///< On the screen: SVG's sweep flag.
  Point end;
};

/// Contours of lines and curves. Angles are in degrees, clockwise on the screen.
///
/// A segment with no contour to continue starts one: where the last contour began, if that was
/// closed, and otherwise at the segment's own first point.
class TRAPEZE_API Path {
 public:
  /// A step of the path, and what it takes from `points()` and `weights()`.
  enum class Verb : std::uint8_t {
    move,       ///< One point.
    line,       ///< One point.
    quadratic,  ///< A control point and the end.
    arc,        ///< A control point, the end and one weight: up to a quarter of an ellipse, exact.
    cubic,      ///< Two control points and the end.
    close,      ///< Nothing.
  };

  /// Starts a contour.
  Path& move_to(Point point);
  Path& line_to(Point end);
  Path& quadratic_to(Point control, Point end);
  Path& cubic_to(Point control1, Point control2, Point end);
  /// An `arc` step as `points()` and `weights()` give it. The weight must be from 0.7 to 1.
  Path& conic_to(Point control, Point end, double weight);
  /// Radii that cannot reach the end grow until they do, and a zero radius gives a line.
  Path& arc_to(const EndpointArc& arc);
  /// A line to the arc's start if a contour is open, then up to a whole turn of the circle.
  Path& arc(const Circle& circle, double start_degrees, double sweep_degrees);
  /// Joins the contour's end to its start.
  Path& close();

  /// Each of these adds a closed contour that runs clockwise.
  Path& add_rect(const Rect& rect);
  /// Radii shrink to half of their side at most.
  Path& add_rounded_rect(const Rect& rect, Point radii);
  /// Starts at its rightmost point.
  Path& add_ellipse(Point center, Point radii);
  Path& add_circle(const Circle& circle);

  /// Adds a closed contour through `corners`.
  Path& add_polygon(std::span<const Point> corners);
  /// Adds the contours of `other`, mapped by `transform`.
  Path& add_path(const Path& other, const Transform& transform = {});

  /// Empties the path and keeps its memory.
  void clear();
  bool empty() const { return verbs_.empty(); }
  /// Where the next segment would start, if the path has a contour.
  std::optional<Point> current_point() const;
  /// The smallest upright rectangle around the curves, once `transform` maps them. Empty at the
  /// origin for an empty path.
  Rect bounds(const Transform& transform = {}) const;

  /// Every contour starts with a `move`.
  std::span<const Verb> verbs() const { return verbs_; }
  std::span<const Point> points() const { return points_; }
  /// For each arc, the cosine of half its angle: the weight of a rational quadratic's middle point.
  std::span<const double> weights() const { return weights_; }

  friend bool operator==(const Path&, const Path&) = default;

 private:
  bool has_open_contour() const { return !verbs_.empty() && verbs_.back() != Verb::close; }
  TRAPEZE_LOCAL void continue_contour(Point otherwise);
  TRAPEZE_LOCAL void add_arc_piece(Point control, Point end, double weight);
  TRAPEZE_LOCAL void add_sweep(const Transform& from_unit_circle, double start, double sweep);

  std::vector<Verb> verbs_;
  std::vector<Point> points_;
  std::vector<double> weights_;
  Point contour_start_;
};

}  // namespace trapeze
