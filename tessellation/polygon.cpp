#include "polygon.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

namespace trapeze::tessellation {
namespace {

constexpr double kRim = limits::kSurfaceSide;
constexpr double kLargest = 1e100;
/// Dashes and brushes multiply a path's corners, and would otherwise take any amount of memory.
constexpr std::size_t kMostCorners = 2 * limits::kTrapezoids;

FixedPoint press(Point point) {
  return to_fixed({std::clamp(point.x, -kRim, kRim), std::clamp(point.y, -kRim, kRim)});
}

/// Up to four crossings of the rim, and the two ends.
struct Pieces {
  std::array<Point, 6> points;
  std::size_t count = 0;

  /// Splits the piece that passes `position` on one axis.
  void cut(double Point::*along, double Point::*across, double position) {
    for (std::size_t i = 1; i < count; ++i) {
      const Point a = points[i - 1];
      const Point b = points[i];
      if (std::min(a.*along, b.*along) >= position || std::max(a.*along, b.*along) <= position)
        continue;
      // Starting from the nearer end loses the least precision.
      const Point near = std::abs(a.*along - position) < std::abs(b.*along - position) ? a : b;
      Point crossing;
      crossing.*along = position;
      crossing.*across = near.*across + (b.*across - a.*across) *
                                            ((position - near.*along) / (b.*along - a.*along));
      std::copy_backward(points.begin() + i, points.begin() + count, points.begin() + count + 1);
      points[i] = crossing;
      ++count;
      return;
    }
  }
};

}  // namespace

void check_coordinates(Point point) {
  if (std::abs(point.x) <= kLargest && std::abs(point.y) <= kLargest) return;
  throw Error(fmt::format("the point ({}, {}) of a path is not a number within {}", point.x,
                          point.y, kLargest));
}

void check_trapezoid_count(std::size_t count) {
  if (count <= limits::kTrapezoids) return;
  throw Error(
      fmt::format("a path needs more than the limit of {} trapezoids", limits::kTrapezoids));
}

FixedPoint* Polygon::room_for(std::size_t more) {
  if (corners_.size() < count_ + more) [[unlikely]]
    corners_.resize(count_ + more + 256);
  return corners_.data() + count_;
}

void Polygon::add_contour(std::span<const Point> points, const Extent& view, Weight weight) {
  if (points.empty()) return;
  Pair least = as_pair(points.back());
  Pair most = least;
  Pair before = least;
  Pair travel{};  // Carries any NaN, which comparisons would drop.
  // These count only if all turns out to be within the rim.
  for (FixedPoint* corner = room_for(points.size()); const Point point : points) {
    *corner++ = to_fixed(point);
    const Pair pair = as_pair(point);
    least = least < pair ? least : pair;
    most = most > pair ? most : pair;
    const Pair step = pair - std::exchange(before, pair);
    travel += step > -step ? step : -step;
  }
  const Extent extent{{least[0], least[1]}, {most[0], most[1]}};
  const bool within_rim = !std::isnan(travel[0] + travel[1]) &&
                          std::min(extent.min.x, extent.min.y) >= -kRim &&
                          std::max(extent.max.x, extent.max.y) <= kRim;
  if (!within_rim) std::for_each(points.begin(), points.end(), check_coordinates);
  if (points.size() < 3 || extent.misses(view)) return;

  if (within_rim) {
    count_ += points.size();
  } else {
    Point from = points.back();
    for (const Point to : points) add_pressed_edge(std::exchange(from, to), to);
  }
  extent_.include(extent.min);
  extent_.include(extent.max);
  rise_ += travel[1];
  heavy_contours_ += weight == Weight::heavy ? 1 : 0;
  ends_.push_back(static_cast<std::uint32_t>(count_));
  weights_.push_back(weight);
  if (count_ > kMostCorners) {
    throw Error(ErrorKind::quota,
                fmt::format("an outline has more than the limit of {} corners", kMostCorners));
  }
}

std::optional<Outline> Polygon::as_outline(FillRule rule) {
  // Where rows are crowded with long edges, as in hatching, a sweep puts them in order once and a
  // rasterizer would sort them again on every row.
  constexpr double kCrowd = 192;
  constexpr double kLongRows = 16;
  const bool is_hatching = rise_ > kCrowd * (extent_.max.y - extent_.min.y) &&
                           rise_ > kLongRows * static_cast<double>(count_);
  if (is_hatching || count_ == 0 || count_ > Outline::kMostCorners) return std::nullopt;
  Outline outline{{corners_.data(), count_}, ends_,          rule, press(extent_.min),
                  press(extent_.max),        heavy_contours_};
  if (heavy_contours_ == 0) return outline;
  sort_by_weight();
  outline.corners = sorted_corners_;
  outline.ends = sorted_ends_;
  if (outline.weight() > Outline::kMostWeight) return std::nullopt;
  return outline;
}

void Polygon::sort_by_weight() {
  sorted_corners_.clear();
  sorted_ends_.clear();
  for (const Weight weight : {Weight::light, Weight::heavy}) {
    for (std::size_t i = 0; i < contour_count(); ++i) {
      if (weights_[i] != weight) continue;
      sorted_corners_.insert(sorted_corners_.end(), contour(i).begin(), contour(i).end());
      sorted_ends_.push_back(static_cast<std::uint32_t>(sorted_corners_.size()));
    }
  }
}

void Polygon::add_pressed_edge(Point from, Point to) {
  // Two shapes that share an edge must cut it at the same points, whichever way each runs.
  const bool reversed = std::tie(from.x, from.y) > std::tie(to.x, to.y);
  Pieces pieces{{reversed ? to : from, reversed ? from : to}, 2};
  for (const double position : {-kRim, kRim}) {
    pieces.cut(&Point::x, &Point::y, position);
    pieces.cut(&Point::y, &Point::x, position);
  }
  for (std::size_t i = 1; i < pieces.count; ++i) {
    *room_for(1) = press(pieces.points[reversed ? pieces.count - 1 - i : i]);
    ++count_;
  }
}

}  // namespace trapeze::tessellation
