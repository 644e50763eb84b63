#include "hairline.h"

#include <values/grid.h>

#include <algorithm>
#include <cmath>

namespace trapeze::tessellation {
namespace {

/// With the spine and the diamond both on the fixed-point grid, no rounding narrows the outline.
Point snapped(Point point) {
  const Point raw = point * Fixed::kOne;
  return Point{std::floor(raw.x + 0.5), std::floor(raw.y + 0.5)} / Fixed::kOne;
}

}  // namespace

void Hairline::start(Depth depth, bool mirrored) {
  // No gap between samples is over twice the distance to a pixel's first.
  const Grid grid = grid_of(depth);
  half_ = {Fixed{grid.x.first}.to_double(), Fixed{grid.y.first}.to_double()};
  mirrored_ = mirrored;
  speck_.reset();
}

bool Hairline::outgrows(double radius, const Transform& transform) const {
  // The tips are mapped back to the pen's space, with both sides times the determinant.
  const double room = radius * transform.determinant();
  const Point across = Point{transform.yy, transform.yx} * half_.x;
  const Point down = Point{transform.xy, transform.xx} * half_.y;
  return std::max(dot(across, across), dot(down, down)) > room * room;
}

void Hairline::add(std::span<const Point> spine, Point offset, const Extent& view,
                   Polygon& polygon) {
  const auto [x, y] = half_;
  Extent extent;
  spine_.clear();
  for (const Point point : spine) {
    const Point on_grid = snapped(point + offset);
    if (spine_.empty() || on_grid != spine_.back()) spine_.push_back(on_grid);
    extent.include(on_grid);
  }

  // While the path keeps to one quarter of the directions, two opposite tips sweep a band. The
  // whole diamond fills the corner between two bands.
  int bands = 0;
  for (auto first = spine_.begin(), last = first; last + 1 != spine_.end(); first = last, ++bands) {
    const Point tip = left_tip(first[1] - first[0]);
    while (last + 1 != spine_.end() && left_tip(last[1] - last[0]) == tip) ++last;
    loop_.clear();
    for (auto at = first; at <= last; ++at) loop_.push_back(*at + tip);
    for (auto at = last + 1; at != first;) loop_.push_back(*--at - tip);
    emit(view, polygon);
    if (last + 1 == spine_.end() && spine_.front() != spine_.back()) continue;
    loop_ = {*last - Point{x, 0}, *last - Point{0, y}, *last + Point{x, 0}, *last + Point{0, y}};
    emit(view, polygon);
  }

  // A speck may end before it has passed any sample, so it takes the nearest.
  const Point size = (extent.max - extent.min) / (bands > 1 ? 4 : 2);
  if (size.x >= x || size.y >= y) return;
  const Point middle = snapped((spine_[(spine_.size() - 1) / 2] + spine_[spine_.size() / 2]) / 2);
  // Dashes far finer than the samples would pile thousands of specks on each.
  if (speck_ && std::abs(middle.x - speck_->x) < x / 4 && std::abs(middle.y - speck_->y) < y / 4)
    return;
  speck_ = middle;
  loop_ = {middle - half_, middle + Point{x, -y}, middle + half_, middle + Point{-x, y}};
  emit(view, polygon);
}

Point Hairline::left_tip(Point step) const {
  if (std::abs(step.x) * half_.y >= std::abs(step.y) * half_.x)
    return {0, -std::copysign(half_.y, step.x)};
  return {std::copysign(half_.x, step.y), 0};
}

void Hairline::emit(const Extent& view, Polygon& polygon) {
  if (mirrored_) std::ranges::reverse(loop_);
  // Rounding can turn slivers of so thin a stroke inside out, and they must not cancel a sample.
  polygon.add_contour(loop_, view, Polygon::Weight::heavy);
}

}  // namespace trapeze::tessellation
