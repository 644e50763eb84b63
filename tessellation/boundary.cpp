#include "boundary.h"

#include <values/trapezoids.h>

#include <algorithm>
#include <numeric>
#include <tuple>

namespace trapeze::tessellation {
namespace {

/// The left side of a trapezoid, going up, or its right side, going down.
struct Side {
  Point from;
  Point to;
  const Line* line;
  std::size_t next = 0;
  bool traced = false;
};

Point point_at(const Line& line, Fixed y) {
  return {x_at(line, y.to_double()), y.to_double()};
}

/// The indices of the sides, in the reading order of one of their ends.
std::vector<std::size_t> sorted_by(const std::vector<Side>& sides, Point Side::*end) {
  std::vector<std::size_t> order(sides.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, {}, [&](std::size_t i) { return std::tuple((sides[i].*end).y, (sides[i].*end).x); });
  return order;
}

Loop trace_loop(std::vector<Side>& sides, std::size_t first) {
  Loop loop;
  for (Side* side = &sides[first]; !side->traced; side = &sides[side->next]) {
    side->traced = true;
    const Side& next = sides[side->next];
    if (side->to != next.from) {
      loop.insert(loop.end(), {side->to, next.from});
    } else if (*side->line != *next.line) {
      loop.push_back(side->to);
    }
  }
  return loop;
}

}  // namespace

std::array<Point, 4> corners_of(const Trapezoid& trapezoid) {
  const auto& [top, bottom, left, right] = trapezoid;
  return {point_at(left, top), point_at(right, top), point_at(right, bottom),
          point_at(left, bottom)};
}

std::vector<Loop> boundary_of(std::span<const Trapezoid> trapezoids) {
  std::vector<Side> sides;
  sides.reserve(2 * trapezoids.size());
  for (const Trapezoid& trapezoid : trapezoids) {
    const auto [top_left, top_right, bottom_right, bottom_left] = corners_of(trapezoid);
    sides.push_back({bottom_left, top_left, &trapezoid.left});
    sides.push_back({top_right, bottom_right, &trapezoid.right});
  }

  // At each height as many sides arrive as leave. Joined in order from the left, the level steps
  // between them are just the tops and bottoms that no other trapezoid cancels.
  const std::vector<std::size_t> arrivals = sorted_by(sides, &Side::to);
  const std::vector<std::size_t> departures = sorted_by(sides, &Side::from);
  for (std::size_t i = 0; i < sides.size(); ++i) sides[arrivals[i]].next = departures[i];

  std::vector<Loop> loops;
  for (const std::size_t first : arrivals) {
    if (Loop loop = trace_loop(sides, first); loop.size() >= 3) loops.push_back(std::move(loop));
  }
  return loops;
}

}  // namespace trapeze::tessellation
