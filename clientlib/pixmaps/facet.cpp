#include "facet.h"

#include <fmt/core.h>

#include <tessellation/topology.h>
#include <cmath>
#include <utility>

namespace trapeze::shading {
namespace {

Point quarter_turn(Point v) {
  return {-v.y, v.x};
}

void check(const Location& at) {
  if (!std::isfinite(at.position.x) || !std::isfinite(at.position.y) || !std::isfinite(at.depth))
    throw Error("a control point's position and depth must be finite");
  if (!(at.w > 0) || std::isinf(at.w))
    throw Error(fmt::format("a control point's w must be positive and finite, not {}", at.w));
}

/// From a facet's coordinates to the user's. Positions are linear there once multiplied by w.
Projection projection_through(const Location& a, const Location& b, const Location& c) {
  // Only the ratios matter, and with equal w this makes the map plainly affine.
  const double wb = b.w / a.w;
  const double wc = c.w / a.w;
  const Point across = b.position * wb - a.position;
  const Point down = c.position * wc - a.position;
  return {{across.x, across.y, down.x, down.y, a.position.x, a.position.y}, wb - 1, wc - 1, 1};
}

/// The third corner of the plane that spans a region.
Location third_corner(std::span<const Location> points) {
  if (points.size() != 2 && points.size() != 3)
    throw Error(fmt::format("a region takes 2 or 3 control points, not {}", points.size()));
  const Point start = points[0].position;
  const Point along = points[1].position - start;
  const Location third =
      points.size() == 3 ? points[2] : Location{start + quarter_turn(along), 0, points[0].w};
  if (cross(along, third.position - start) == 0)
    throw Error("a region's control points must differ, and three may not be in line");
  return third;
}

}  // namespace

std::optional<Weights> Facet::weights_at(Offset pixel) const {
  const Point center{pixel.x + 0.5, pixel.y + 0.5};
  if (!(from_pixels.w(center) > 0)) return std::nullopt;
  const auto [second, third] = from_pixels(center);
  return Weights{points, {1 - second - third, second, third}};
}

Source Facet::place(const Source& source, Point a, Point b, Point c) const {
  const Point across = b - a;
  const Point down = points[2] == points[0] ? quarter_turn(across) : c - a;
  Transform to_source{across.x, across.y, down.x, down.y, a.x, a.y};

  // A source is moved by the inverse of this map, and coordinates that lie in line have none. So
  // they are spread by less than 16.16 can tell, with the sign that cannot cancel.
  constexpr double kSpread = 0x1p-20;
  const double trace = to_source.xx + to_source.yy;
  if (std::abs(to_source.determinant()) <= kSpread * kSpread * (1 + dot(across, across))) {
    to_source.xx += std::copysign(2 * kSpread, trace);
    to_source.yy += std::copysign(2 * kSpread, trace);
  }
  const std::optional<Transform> from_source = to_source.inverse();
  if (!from_source) return Color::transparent();
  return source.transformed(*from_source).transformed(to_pixels);
}

std::vector<Facet> facets_of(std::span<const Location> points, const Cover& cover,
                             const Transform& transform) {
  for (const Location& point : points) check(point);
  std::vector<Facet> facets;
  const auto add = [&](std::array<std::size_t, 3> corners, const Location& third,
                       std::span<const Trapezoid> shape) {
    const Projection map =
        transform * projection_through(points[corners[0]], points[corners[1]], third);
    if (const std::optional<Projection> back = map.inverse(); back && !shape.empty())
      facets.push_back({corners, map, *back, {shape.begin(), shape.end()}});
  };

  if (const auto* region = std::get_if<Region>(&cover)) {
    const Location third = third_corner(points);
    add({0, 1, points.size() == 3 ? 2U : 0U}, third, region->transformed(transform).trapezoids());
    return facets;
  }
  const Topology topology = std::get<Topology>(cover);
  std::vector<Trapezoid> shape;
  for (std::size_t i = 0, count = triangle_count(points.size(), topology); i < count; ++i) {
    const auto [a, b, c] = triangle_corners(i, topology);
    tessellate_triangles(std::array{points[a].position, points[b].position, points[c].position},
                         Topology::triangles, transform, shape);
    add({a, b, c}, points[c], shape);
  }
  return facets;
}

}  // namespace trapeze::shading
