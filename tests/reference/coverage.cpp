#include "reference/coverage.h"

#include <cstdint>
#include <utility>

namespace trapeze::reference {
namespace {

__extension__ using Wide = __int128;

struct Axis {
  int count;
  int first;
  int step;
};

std::pair<Axis, Axis> axes_of(Depth depth) {
  if (depth == Depth::one) return {{1, 32768, 0}, {1, 32768, 0}};
  if (depth == Depth::four) return {{5, 6554, 13107}, {3, 10923, 21845}};
  if (depth == Depth::sixteen) return {{257, 128, 255}, {255, 129, 257}};
  return {{17, 1928, 3855}, {15, 2185, 4369}};
}

/// Whether `line(y) <= x`.
bool reaches(Line line, std::int64_t x, std::int64_t y) {
  if (line.a.y > line.b.y) std::swap(line.a, line.b);
  const std::int64_t x1 = line.a.x.raw, y1 = line.a.y.raw, x2 = line.b.x.raw, y2 = line.b.y.raw;
  return Wide{x2 - x1} * (y - y1) <= Wide{x - x1} * (y2 - y1);
}

bool holds(const Trapezoid& trapezoid, std::int64_t x, std::int64_t y) {
  const auto& [top, bottom, left, right] = trapezoid;
  return top.raw <= y && y < bottom.raw && left.a.y != left.b.y && right.a.y != right.b.y &&
         reaches(left, x, y) && !reaches(right, x, y);
}

/// `row_at(y)` gives the function that counts a sample of that row.
template <typename RowAt>
Counts count(const Box& box, Depth depth, RowAt row_at) {
  const auto [across, down] = axes_of(depth);
  Counts counts(static_cast<std::size_t>(box.width()) * box.height());
  for (int row = box.top; row < box.bottom; ++row) {
    for (int j = 0; j < down.count; ++j) {
      const auto count_sample = row_at(std::int64_t{row} * 65536 + down.first + down.step * j);
      for (int column = box.left; column < box.right; ++column) {
        int& sum = counts[(row - box.top) * box.width() + column - box.left];
        for (int i = 0; i < across.count; ++i) {
          sum += count_sample(std::int64_t{column} * 65536 + across.first + across.step * i);
        }
      }
    }
  }
  return counts;
}

}  // namespace

OwnedOutline::OwnedOutline(std::span<const Contour> polygon, FillRule rule, int heavy) {
  for (const Contour& contour : polygon) {
    corners_.insert(corners_.end(), contour.begin(), contour.end());
    ends_.push_back(static_cast<std::uint32_t>(corners_.size()));
  }
  const auto [left, right] = std::ranges::minmax(corners_, {}, &FixedPoint::x);
  const auto [top, bottom] = std::ranges::minmax(corners_, {}, &FixedPoint::y);
  outline_ = {corners_, ends_, rule, {left.x, top.y}, {right.x, bottom.y}};
  outline_.heavy_contours = heavy;
}

std::vector<Contour> unweighted(std::span<const Contour> polygon, int heavy) {
  std::vector<Contour> copies(polygon.begin(), polygon.end() - heavy);
  for (const Contour& contour : polygon.last(heavy)) copies.insert(copies.end(), 16, contour);
  return copies;
}

int samples_per_pixel(Depth depth) {
  const auto [across, down] = axes_of(depth);
  return across.count * down.count;
}

Counts count_samples(std::span<const Trapezoid> trapezoids, const Box& box, Depth depth) {
  return count(box, depth, [&](std::int64_t y) {
    std::vector<Trapezoid> on_row;
    for (const Trapezoid& trapezoid : trapezoids) {
      if (trapezoid.top.raw <= y && y < trapezoid.bottom.raw) on_row.push_back(trapezoid);
    }
    return [on_row, y](std::int64_t x) {
      int inside = 0;
      for (const Trapezoid& trapezoid : on_row) inside += holds(trapezoid, x, y) ? 1 : 0;
      return inside;
    };
  });
}

Counts count_samples(std::span<const Contour> polygon, FillRule rule, const Box& box, Depth depth) {
  return count(box, depth, [&](std::int64_t y) {
    std::vector<Line> on_row;
    for (const Contour& contour : polygon) {
      for (std::size_t i = 0; i < contour.size(); ++i) {
        const Line edge{contour[i], contour[(i + 1) % contour.size()]};
        if ((edge.a.y.raw <= y) != (edge.b.y.raw <= y)) on_row.push_back(edge);
      }
    }
    return [on_row, rule, y](std::int64_t x) {
      int winding = 0;
      for (const Line& edge : on_row) {
        if (reaches(edge, x, y)) winding += edge.a.y < edge.b.y ? 1 : -1;
      }
      return (rule == FillRule::evenodd ? winding % 2 : winding) != 0 ? 1 : 0;
    };
  });
}

int count_at(std::span<const Trapezoid> trapezoids, FixedPoint point) {
  int inside = 0;
  for (const Trapezoid& trapezoid : trapezoids)
    inside += holds(trapezoid, point.x.raw, point.y.raw) ? 1 : 0;
  return inside;
}

}  // namespace trapeze::reference
