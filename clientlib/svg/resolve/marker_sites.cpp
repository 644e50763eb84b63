#include "marker_sites.h"

#include "svg/parse/path_data.h"

#include <trapeze/trigonometry.h>

#include <algorithm>
#include <cmath>

namespace trapeze::svg {
namespace {

// The end of a verb. A direction is zero where there is no segment, or one with no length.
struct Corner {
  Point position;
  Point in;
  Point out;
};

// Adds a segment through `points`. A control point that lies on an end gives it no direction.
void add_segment(std::vector<Corner>& corners, std::span<const Point> points) {
  const Point from = corners.back().position;
  const Point to = points.back();
  Corner end{to, to - from};
  for (const Point point : points) {
    if (corners.back().out == Point{}) corners.back().out = point - from;
    if (point != to) end.in = to - point;
  }
  corners.push_back(end);
}

// Segments with no length take the direction of the one before them, or else of the one after.
void finish_contour(std::span<Corner> contour, bool is_closed) {
  for (std::size_t i = 1; i < contour.size(); ++i) {
    if (contour[i].in == Point{}) contour[i].in = contour[i - 1].out = contour[i - 1].in;
  }
  for (std::size_t i = contour.size(); i-- > 1;) {
    if (contour[i].in == Point{}) contour[i].in = contour[i - 1].out = contour[i].out;
  }
  if (!is_closed) return;
  contour.front().in = contour.back().in;
  contour.back().out = contour.front().out;
}

double heading_of(const Corner& corner) {
  if (corner.in == Point{}) return angle_of(corner.out);
  const double in = angle_of(corner.in);
  if (corner.out == Point{}) return in;
  const double out = angle_of(corner.out);
  return (in + out) / 2 + (std::abs(out - in) > 180 ? 180 : 0);
}

}  // namespace

std::vector<MarkerSite> marker_sites(const Path& path, std::span<const std::size_t> joints) {
  std::vector<Corner> corners;
  std::span<const Point> points = path.points();
  std::size_t start = 0;
  bool is_closed = false;
  for (const Path::Verb verb : path.verbs()) {
    const auto own = points.first(point_count(verb));
    points = points.subspan(own.size());
    if (verb == Path::Verb::move) {
      finish_contour(std::span(corners).subspan(start), is_closed);
      start = corners.size();
      corners.push_back({own.front()});
    } else {
      const Point origin = corners[start].position;
      add_segment(corners, own.empty() ? std::span(&origin, 1) : own);
    }
    is_closed = verb == Path::Verb::close;
  }
  finish_contour(std::span(corners).subspan(start), is_closed);

  std::vector<MarkerSite> sites;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (std::ranges::binary_search(joints, i)) continue;
    sites.push_back({corners[i].position, heading_of(corners[i])});
  }
  return sites;
}

}  // namespace trapeze::svg
