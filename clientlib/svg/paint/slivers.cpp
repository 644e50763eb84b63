#include "slivers.h"

#include "svg/parse/path_data.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace trapeze::svg {
namespace {

// In pixels. The widest is about two rows of samples, and edges nearer than the narrowest abut.
constexpr double kWidestSliver = 1.0 / 8;
constexpr double kNarrowestSliver = 1.0 / 512;
constexpr double kShortestSliver = 2;

/// A segment that lies along one axis.
struct Flank {
  double across;
  double from;
  double to;
};

bool any_face_each_other(std::vector<Flank>& flanks) {
  // It bounds the work where many lie on one line.
  constexpr std::size_t kNeighbours = 32;
  std::ranges::stable_sort(flanks, {}, &Flank::across);
  for (std::size_t i = 0; i < flanks.size(); ++i) {
    for (std::size_t j = i + 1; j < std::min(flanks.size(), i + kNeighbours); ++j) {
      const double gap = flanks[j].across - flanks[i].across;
      if (gap > kWidestSliver) break;
      const double shared =
          std::min(flanks[i].to, flanks[j].to) - std::max(flanks[i].from, flanks[j].from);
      if (gap >= kNarrowestSliver && shared >= kShortestSliver) return true;
    }
  }
  return false;
}

}  // namespace

bool has_sliver(const Path& path, const Transform& to_pixels) {
  std::vector<Flank> level;
  std::vector<Flank> upright;
  const auto add_segment = [&](std::span<const Point> hull) {
    Point least = to_pixels(hull.front());
    Point most = least;
    for (const Point corner : hull.subspan(1)) {
      const Point at = to_pixels(corner);
      least = {std::min(least.x, at.x), std::min(least.y, at.y)};
      most = {std::max(most.x, at.x), std::max(most.y, at.y)};
    }
    const Point size = most - least;
    if (size.y <= kWidestSliver && size.x >= kShortestSliver)
      level.push_back({least.y + size.y / 2, least.x, most.x});
    if (size.x <= kWidestSliver && size.y >= kShortestSliver)
      upright.push_back({least.x + size.x / 2, least.y, most.y});
  };
  const std::span points = path.points();
  std::size_t start = 0;
  std::size_t next = 0;
  const auto close = [&] {
    if (next > 0) add_segment(std::array{points[next - 1], points[start]});
  };
  for (const Path::Verb verb : path.verbs()) {
    if (verb == Path::Verb::move) {
      close();
      start = next;
    } else if (verb != Path::Verb::close) {
      add_segment(points.subspan(next - 1, point_count(verb) + 1));
    }
    next += point_count(verb);
  }
  close();
  return any_face_each_other(level) || any_face_each_other(upright);
}

}  // namespace trapeze::svg
