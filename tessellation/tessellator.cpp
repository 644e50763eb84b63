#include <trapeze/tessellator.h>

#include "boundary.h"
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

namespace trapeze {
namespace {

tessellation::View view_of(const Tessellation& how) {
  constexpr double kFinest = 1.0 / 4096;
  if (!(how.flatness > 0)) throw Error("flatness must be positive");
  // The margin leaves room for samples that are taken beside their pixel.
  const auto [left, top, right, bottom] = how.view;
  return {how.transform,
          {{left - 1.0, top - 1.0}, {right + 1.0, bottom + 1.0}},
          std::clamp(how.flatness, kFinest, 1 / kFinest)};
}

Box in_range(const Box& view) {
  return intersection(view, Tessellation{}.view);
}

/// The shortest way, for a path that is one upright rectangle on the device, as `Path::add_rect`
/// makes it. Replaces the trapezoids, or returns false.
bool tessellate_rectangle(const Path& path, const Transform& transform,
                          std::vector<Trapezoid>& trapezoids) {
  using enum Path::Verb;
  const std::span<const Point> corners = path.points();
  if (corners.size() != 4 ||
      !std::ranges::equal(path.verbs(), std::array{move, line, line, line, close}) ||
      transform.xy != 0 || transform.yx != 0 || corners[0].y != corners[1].y ||
      corners[1].x != corners[2].x || corners[2].y != corners[3].y ||
      corners[3].x != corners[0].x) {
    return false;
  }
  const Point from = transform(corners[0]);
  const Point to = transform(corners[2]);
  if (!(-limits::kSurfaceSide < from.x && from.x < to.x && to.x < limits::kSurfaceSide &&
        -limits::kSurfaceSide < from.y && from.y + 1 <= to.y && to.y < limits::kSurfaceSide)) {
    return false;
  }
  trapezoids.resize(1);
  auto& [top, bottom, left, right] = trapezoids.front();
  top = left.a.y = right.a.y = Fixed::nearest(from.y);
  bottom = left.b.y = right.b.y = Fixed::nearest(to.y);
  left.a.x = left.b.x = Fixed::nearest(from.x);
  right.a.x = right.b.x = Fixed::nearest(to.x);
  return true;
}

/// The sample rule, for trapezoids whose lines run downwards.
bool covers(std::span<const Trapezoid> trapezoids, Point point, const Box& view) {
  if (std::isnan(point.x) || std::isnan(point.y)) throw Error("a point to hit must be a number");
  if (point.x < view.left || point.x >= view.right || point.y < view.top ||
      point.y >= view.bottom || !Fixed::holds(point.x) || !Fixed::holds(point.y)) {
    return false;
  }
  const FixedPoint sample{Fixed::nearest(point.x), Fixed::nearest(point.y)};
  return std::ranges::any_of(trapezoids, [&](const Trapezoid& trapezoid) {
    return trapezoid.top <= sample.y && sample.y < trapezoid.bottom &&
           tessellation::side_of(trapezoid.left, sample) >= 0 &&
           tessellation::side_of(trapezoid.right, sample) < 0;
  });
}

}  // namespace

struct Tessellator::Stages {
  std::span<const Trapezoid> cut_polygon(FillRule rule, const Tessellation& how) {
    trapezoids.clear();
    if (polygon.contour_count() == 1 &&
        tessellation::tessellate_monotone(polygon.contour(0), trapezoids)) {
      return trapezoids;
    }
    tessellation::SweepLine::Impatience scan_is_quicker;
    if (how.only_samples) {
      scan_is_quicker = [&](std::size_t crossings, Fixed y) {
        return tessellation::Scan::is_quicker(polygon, grid_of(how.depth), in_range(how.view),
                                              crossings, y);
      };
    }
    if (!sweep.tessellate(polygon, rule, trapezoids, scan_is_quicker)) {
      trapezoids.clear();
      scan.tessellate(polygon, rule, grid_of(how.depth), in_range(how.view), trapezoids);
    }
    return trapezoids;
  }

  std::vector<Point> points;
  tessellation::Stroker stroker;
  tessellation::Polygon polygon;
  tessellation::SweepLine sweep;
  tessellation::Scan scan;
  std::vector<Trapezoid> trapezoids;
};

Tessellator::Tessellator() : stages_(std::make_unique<Stages>()) {}
Tessellator::Tessellator(Tessellator&&) noexcept = default;
Tessellator& Tessellator::operator=(Tessellator&&) noexcept = default;
Tessellator::~Tessellator() = default;

std::span<const Trapezoid> Tessellator::fill(const Path& path, FillRule rule,
                                             const Tessellation& how) {
  const tessellation::View view = view_of(how);
  if (tessellate_rectangle(path, how.transform, stages_->trapezoids)) return stages_->trapezoids;
  stages_->polygon.clear();
  tessellation::flatten(path, view, stages_->points, stages_->polygon);
  return stages_->cut_polygon(rule, how);
}

std::span<const Trapezoid> Tessellator::stroke(const Path& path, const Pen& pen,
                                               const Tessellation& how) {
  pen.check();
  stages_->polygon.clear();
  stages_->stroker.stroke(path, pen, view_of(how), how.depth, stages_->polygon);
  return stages_->cut_polygon(FillRule::nonzero, how);
}

Path Tessellator::outline(const Path& path, const Pen& pen, const Tessellation& how) {
  Path rim;
  for (const auto& loop : tessellation::boundary_of(stroke(path, pen, how))) rim.add_polygon(loop);
  const std::optional<Transform> to_path = how.transform.inverse();
  return to_path ? Path().add_path(rim, *to_path) : Path();
}

Rect Tessellator::bounds(const Path& path, const Pen& pen, const Tessellation& how) {
  const std::span<const Trapezoid> trapezoids = stroke(path, pen, how);
  tessellation::Extent extent;
  for (const Trapezoid& trapezoid : trapezoids) {
    for (const Point corner : tessellation::corners_of(trapezoid)) extent.include(corner);
  }
  return trapezoids.empty() ? Rect{} : extent.rect();
}

bool Tessellator::hits(Point point, const Path& path, FillRule rule, const Tessellation& how) {
  return covers(fill(path, rule, how), point, how.view);
}

bool Tessellator::hits(Point point, const Path& path, const Pen& pen, const Tessellation& how) {
  return covers(stroke(path, pen, how), point, how.view);
}

}  // namespace trapeze
