#include <tessellation/cutter.h>

#include "flatten.h"
#include "monotone.h"
#include "predicates.h"
#include "scan.h"
#include "stroke.h"
#include "sweep_line.h"

#include <trapeze/error.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace trapeze::tessellation {
namespace {

// What the other ways cost, in steps of a scan.
constexpr std::int64_t kCrossingSteps = 16;
constexpr std::int64_t kCornerSteps = 48;  ///< For its share of the sweep and of the rasterizer.
/// A rectangle from a scan, which takes two steps, weighs as much as 64 pixels of counts.
constexpr std::int64_t kPixelsPerStep = 32;

/// A polygon with fewer corners is not worth a survey before its sweep.
constexpr std::size_t kFewCorners = 1 << 15;
/// Each takes a few hundred bytes on its way to the pixels. Past this many, of trapezoids or of the
/// corners that make them, a path is a tangle even if counting it is the slower way.
constexpr std::size_t kManyTrapezoids = 1 << 19;

void check_flatness(const Tessellation& how) {
  if (!(how.flatness > 0)) throw Error("flatness must be positive");
}

View view_of(const Tessellation& how) {
  constexpr double kFinest = 1.0 / 4096;
  check_flatness(how);
  // The margin leaves room for samples that are taken beside their pixel.
  const auto [left, top, right, bottom] = how.view;
  return {how.transform,
          {{left - 1.0, top - 1.0}, {right + 1.0, bottom + 1.0}},
          std::clamp(how.flatness, kFinest, 1 / kFinest)};
}

Box in_range(const Box& view) {
  return intersection(view, Tessellation{}.view);
}

/// Clockwise from the top left.
using Rectangle = std::array<FixedPoint, 4>;

/// Whether a path is one rectangle, as `Path::add_rect` makes it.
bool is_rect(const Path& path) {
  using enum Path::Verb;
  const std::span<const Point> corners = path.points();
  return corners.size() == 4 &&
         std::ranges::equal(path.verbs(), std::array{move, line, line, line, close}) &&
         corners[0].y == corners[1].y && corners[1].x == corners[2].x &&
         corners[2].y == corners[3].y && corners[3].x == corners[0].x;
}

/// The shortest way, for the rectangle between two corners. False unless it is upright on the
/// device too.
bool find_rectangle(Point first, Point opposite, const Transform& transform, Rectangle& rectangle) {
  if (transform.xy != 0 || transform.yx != 0) return false;
  const Point from = transform(first);
  const Point to = transform(opposite);
  if (!(-limits::kSurfaceSide < from.x && from.x < to.x && to.x < limits::kSurfaceSide &&
        -limits::kSurfaceSide < from.y && from.y + 1 <= to.y && to.y < limits::kSurfaceSide)) {
    return false;
  }
  const FixedPoint min = to_fixed(from);
  const FixedPoint max = to_fixed(to);
  rectangle = {min, {max.x, min.y}, max, {min.x, max.y}};
  return true;
}

/// The sample rule, for one point.
bool covers(const Polygon& polygon, FillRule rule, Point point, const Box& view) {
  if (std::isnan(point.x) || std::isnan(point.y)) throw Error("a point to hit must be a number");
  if (point.x < view.left || point.x >= view.right || point.y < view.top ||
      point.y >= view.bottom || !Fixed::holds(point.x) || !Fixed::holds(point.y)) {
    return false;
  }
  const FixedPoint sample{Fixed::nearest(point.x), Fixed::nearest(point.y)};
  int winding = 0;
  for (std::size_t i = 0; i < polygon.contour_count(); ++i) {
    FixedPoint from = polygon.contour(i).back();
    for (const FixedPoint to : polygon.contour(i)) {
      const bool falls = from.y < to.y;
      const Line line = falls ? Line{from, to} : Line{to, from};
      if (line.a.y <= sample.y && sample.y < line.b.y && side_of(line, sample) >= 0)
        winding += falls ? polygon.weight(i) : -polygon.weight(i);
      from = to;
    }
  }
  return (rule == FillRule::evenodd ? winding % 2 : winding) != 0;
}

std::int64_t pixels_in(const Box& box) {
  return std::int64_t{box.width()} * box.height();
}

}  // namespace

struct Cutter::Stages {
  void outline(const Path& path, FillRule fill_rule, const View& seen) {
    rule = fill_rule;
    polygon.clear();
    flatten(path, seen, flattening, polygon);
  }

  void outline(const Path& path, const Pen& pen, const Tessellation& how) {
    pen.check();
    rule = FillRule::nonzero;
    polygon.clear();
    stroker.stroke(path, pen, view_of(how), how.depth, polygon);
  }

  Trapezoids cut(const Tessellation& how) {
    trapezoids.clear();
    if (polygon.contour_count() == 1 && tessellate_monotone(polygon.contour(0), trapezoids))
      return trapezoids;
    grid = grid_of(how.depth);
    view = in_range(how.view);
    margin = how.only_samples ? 0 : 1;
    if (may_count && has_too_many_corners()) return std::nullopt;

    SweepLine::Impatience gives_up;
    if (may_count || how.only_samples) {
      gives_up = [this](std::size_t crossings, Fixed y) {
        return has_too_many_crossings(crossings, y);
      };
    }
    if (sweep.tessellate(polygon, rule, trapezoids, gives_up)) return trapezoids;

    // A small knot in a large box makes fewer rectangles than that has pixels.
    const bool is_sparse = how.only_samples && survey.steps * kPixelsPerStep < pixels_in(box());
    if (may_count && !is_sparse) return std::nullopt;
    trapezoids.clear();
    scan.tessellate(polygon, rule, grid, box(), trapezoids);
    return trapezoids;
  }

  bool has_too_many_corners() {
    const std::size_t corners = polygon.corner_count();
    if (corners < kFewCorners) return false;
    survey = Scan::survey(polygon, grid, view);
    // A scan also passes over each pixel, and over its samples 64 at a time.
    const std::int64_t steps = survey.steps + pixels_in(box()) * (1 + grid.full() / 256);
    return corners > kManyTrapezoids || steps < static_cast<std::int64_t>(corners) * kCornerSteps;
  }

  /// Whether a sweep that has met so many by the height `y` had better give way to a scan.
  bool has_too_many_crossings(std::size_t crossings, Fixed y) {
    survey = Scan::survey(polygon, grid, view, y);
    // One knot does not speak for a whole polygon, so it must also be a fair share of all of it.
    const std::int64_t spent = static_cast<std::int64_t>(crossings) * kCrossingSteps;
    return (spent > survey.steps_above && spent > survey.steps / 16) ||
           (may_count && trapezoids.size() > kManyTrapezoids);
  }

  /// The pixels to scan, once there is a survey.
  Box box() const {
    const auto [left, top, right, bottom] = survey.box;
    return intersection(view, {left - margin, top - margin, right + margin, bottom + margin});
  }

  bool may_count = false;
  bool is_rectangle = false;  ///< If so, there is no polygon.
  Rectangle rectangle{};
  FlattenScratch flattening;
  Stroker stroker;
  Polygon polygon;
  FillRule rule = FillRule::nonzero;
  SweepLine sweep;
  Grid grid{};
  Box view;
  int margin = 0;  ///< For samples that are taken beside their pixel.
  Scan::Survey survey;
  Scan scan;
  std::vector<Trapezoid> trapezoids;
};

Cutter::Cutter() : stages_(std::make_unique<Stages>()) {}

Cutter::~Cutter() = default;

void Cutter::fill(const Path& path, FillRule rule, const Tessellation& how) {
  check_flatness(how);
  stages_->is_rectangle = is_rect(path) && find_rectangle(path.points()[0], path.points()[2],
                                                          how.transform, stages_->rectangle);
  if (!stages_->is_rectangle) stages_->outline(path, rule, view_of(how));
}

bool Cutter::fill(const Rect& rect, const Transform& transform) {
  return stages_->is_rectangle = find_rectangle({rect.x, rect.y}, {rect.right(), rect.bottom()},
                                                transform, stages_->rectangle);
}

void Cutter::stroke(const Path& path, const Pen& pen, const Tessellation& how) {
  stages_->is_rectangle = false;
  stages_->outline(path, pen, how);
}

Box Cutter::whole_pixels() const {
  const FixedPoint min = stages_->rectangle[0];
  const FixedPoint max = stages_->rectangle[2];
  if (!stages_->is_rectangle || ((min.x.raw | min.y.raw | max.x.raw | max.y.raw) & 0xFFFF) != 0)
    return {};
  return {min.x.raw >> 16, min.y.raw >> 16, max.x.raw >> 16, max.y.raw >> 16};
}

std::optional<Outline> Cutter::outline() const {
  if (stages_->is_rectangle) {
    static constexpr std::array<std::uint32_t, 1> kEnds{4};
    const Rectangle& corners = stages_->rectangle;
    return Outline{corners, kEnds, FillRule::nonzero, corners[0], corners[2]};
  }
  return stages_->polygon.as_outline(stages_->rule);
}

Cutter::Trapezoids Cutter::cut(const Tessellation& how, Tangles tangles) {
  stages_->may_count = tangles == Tangles::counted;
  if (!stages_->is_rectangle) return stages_->cut(how);
  const auto [top_left, top_right, bottom_right, bottom_left] = stages_->rectangle;
  stages_->trapezoids.assign(
      1, {top_left.y, bottom_left.y, {top_left, bottom_left}, {top_right, bottom_right}});
  return stages_->trapezoids;
}

Box Cutter::tangle_bounds() const {
  return stages_->box();
}

void Cutter::count_tangle(FixedPoint offset, const CountSink& sink) {
  stages_->scan.count(stages_->polygon, stages_->rule, stages_->grid, tangle_bounds(), offset,
                      sink);
}

bool Cutter::hits(Point point, const Path& path, FillRule rule, const Tessellation& how) {
  stages_->outline(path, rule, view_of(how));
  return covers(stages_->polygon, stages_->rule, point, how.view);
}

bool Cutter::hits(Point point, const Path& path, const Pen& pen, const Tessellation& how) {
  stages_->outline(path, pen, how);
  return covers(stages_->polygon, stages_->rule, point, how.view);
}

}  // namespace trapeze::tessellation
