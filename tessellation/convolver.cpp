#include "convolver.h"

#include <trapeze/error.h>
#include <trapeze/trigonometry.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace trapeze::tessellation {
namespace {

/// Whether its sides are one line, but for rounding. Such a whisker has no area, yet would sweep
/// some.
bool is_whisker(const Trapezoid& trapezoid) {
  constexpr double kRounding = 2.0 / Fixed::kOne;
  const auto [a, b, c, d] = corners_of(trapezoid);
  return std::max(b.x - a.x, c.x - d.x) * (d.y - a.y) <=
         kRounding * std::min(length(d - a), length(c - b));
}

Point center_of_largest(std::span<const Trapezoid> trapezoids) {
  const auto [a, b, c, d] =
      corners_of(*std::ranges::max_element(trapezoids, {}, [](const Trapezoid& trapezoid) {
        const auto corners = corners_of(trapezoid);
        return cross(corners[2] - corners[0], corners[3] - corners[1]);
      }));
  return (a + b + c + d) / 4;
}

}  // namespace

bool Convolver::start(const Brush& brush, const View& view) {
  Transform linear = view.transform;
  linear.x0 = linear.y0 = 0;
  const Rect bounds = brush.shape.bounds(linear);
  check_coordinates({bounds.x, bounds.y});
  check_coordinates({bounds.right(), bounds.bottom()});

  // Filling the brush settles its rule and leaves rims that do not cross. It is filled at a size
  // that suits 16.16, by a power of two so that round numbers come back unchanged.
  constexpr int kSizeBits = 14;
  constexpr double kSize = 1 << kSizeBits;
  constexpr double kSmallest = 1e-100;
  int bits = 0;
  std::frexp(std::max({bounds.width, bounds.height, kSmallest}), &bits);
  const double zoom = std::ldexp(1.0, kSizeBits - bits);
  const Point corner{bounds.x, bounds.y};
  const Transform to_grid =
      Transform::scaling(zoom, zoom) * Transform::translation(-corner.x, -corner.y) * linear;
  const double flatness = std::clamp(view.flatness / 2 * zoom, 1 / kSize, kSize / 16);

  cells_ = 0;
  shape_.clear();
  trapezoids_.clear();
  flatten(brush.shape, {to_grid, {{}, {kSize, kSize}}, flatness}, flattening_, shape_);
  sweep_line_.tessellate(shape_, brush.rule, trapezoids_);
  std::erase_if(trapezoids_, is_whisker);
  rims_ = boundary_of(trapezoids_);
  if (rims_.empty()) return false;

  for (Loop& rim : rims_) {
    for (Point& point : rim) point = corner + point / zoom;
  }
  core_ = corner + center_of_largest(trapezoids_) / zoom;
  reach_ = std::max({-bounds.x, -bounds.y, bounds.right(), bounds.bottom()});
  return true;
}

void Convolver::add(std::span<const Point> spine, const Extent& view, Polygon& polygon) {
  constexpr std::uint64_t kMostCells = 1 << 30;
  for (const Loop& rim : rims_) cells_ += (spine.size() - 1) * rim.size();
  if (cells_ > kMostCells) {
    throw Error(
        ErrorKind::quota,
        fmt::format("a brush's corners times its path's steps exceed the limit of {}", kMostCells));
  }

  // The sum for a long polyline is the union of those for its parts, whose tables stay small.
  constexpr std::size_t kMostSteps = 256;
  for (; spine.size() > 1; spine = spine.subspan(std::min(spine.size(), kMostSteps))) {
    const auto part = spine.first(std::min(spine.size(), kMostSteps + 1));
    for (const Loop& rim : rims_) add_loops(part, rim, view, polygon);
  }
}

void Convolver::add_loops(std::span<const Point> spine, const Loop& rim, const Extent& view,
                          Polygon& polygon) {
  columns_ = rim.size();
  marks_.assign(columns_, Mark::facing);
  marks_.resize((spine.size() + 1) * columns_, Mark::none);
  for (std::size_t column = 0; column < columns_; ++column) {
    const Point edge = rim[(column + 1) % columns_] - rim[column];
    for (std::size_t row = 1; row < spine.size(); ++row) {
      if (cross(spine[row] - spine[row - 1], edge) > 0) mark({row, column}) = Mark::facing;
    }
  }

  // Every border has a stretch where an edge stops facing forwards.
  for (std::size_t row = 0; row < spine.size(); ++row) {
    for (std::size_t column = 0; column < columns_; ++column) {
      if (mark({row, column}) != Mark::facing || mark({row + 1, column}) != Mark::none) continue;
      trace_border(spine, rim, {row, column});
      polygon.add_contour(loop_, view);
    }
  }
}

void Convolver::trace_border(std::span<const Point> spine, const Loop& rim, Cell first) {
  // The sides of a cell, in clockwise order, by the way that they lead.
  enum Way : std::uint8_t { along_rim, back_spine, back_rim, along_spine };
  const auto turned = [](Way way, int quarters) { return static_cast<Way>((way + quarters) % 4); };
  const auto beside = [&](Cell cell, Way way) -> Cell {
    if (way == along_spine) return {cell.row + 1, cell.column};
    if (way == back_spine) return {cell.row - 1, cell.column};
    return {cell.row, (cell.column + (way == along_rim ? 1 : columns_ - 1)) % columns_};
  };

  loop_.clear();
  Cell cell = first;
  Way way = along_rim;
  do {
    if (way == along_rim) mark(cell) = Mark::traced;
    const std::size_t station = way == along_rim || way == along_spine ? cell.row : cell.row - 1;
    const std::size_t corner =
        way == along_rim || way == back_spine ? cell.column + 1 : cell.column;
    loop_.push_back(spine[station] + rim[corner % columns_]);

    const Cell ahead = beside(cell, way);
    if (mark(ahead) == Mark::none) {
      way = turned(way, 1);
    } else if (const Cell outward = beside(ahead, turned(way, 3)); mark(outward) == Mark::none) {
      cell = ahead;
    } else {
      cell = outward;
      way = turned(way, 3);
    }
  } while (cell != first || way != along_rim);
}

}  // namespace trapeze::tessellation
