// Set operations. A sweep cuts the plane into bands in which no side begins, ends or passes
// another. Within one the sides have an order, and walking it tells which stretches are kept.

#include "combine.h"

#include <algorithm>
#include <array>
#include <limits>

#include "polygon.h"
#include "predicates.h"

namespace trapeze::tessellation {
namespace {

struct Side {
  Line line;
  Fixed top;
  Fixed bottom;
  int operand;
  int step;  ///< 1 on the left of a trapezoid, and -1 on its right.
};

bool coincide(const Line& a, const Line& b) {
  return a == b || (side_of(a, b.a) == 0 && side_of(a, b.b) == 0);
}

/// From the top down.
std::vector<Side> sides_of(const std::array<std::span<const Trapezoid>, 2>& operands) {
  std::vector<Side> sides;
  for (const int operand : {0, 1}) {
    for (const auto& [top, bottom, left, right] : operands[operand]) {
      sides.push_back({left, top, bottom, operand, 1});
      sides.push_back({right, top, bottom, operand, -1});
    }
  }
  std::ranges::stable_sort(sides, {}, &Side::top);
  return sides;
}

/// An insertion sort, since few sides move from one band to the next.
void put_in_order(std::vector<Side>& sides, Fixed y) {
  const auto before = [y](const Side& a, const Side& b) { return is_left_of(a.line, b.line, y); };
  for (auto side = sides.begin(); side != sides.end(); ++side) {
    if (side != sides.begin() && before(*side, side[-1]))
      std::rotate(std::upper_bound(sides.begin(), side, *side, before), side, side + 1);
  }
}

/// The first height, up to `limit`, at which a side ends or passes its neighbour.
Fixed end_of_band(std::span<const Side> sides, Fixed top, Fixed limit) {
  for (const Side& side : sides) limit = std::min(limit, side.bottom);
  for (std::size_t i = 1; i < sides.size(); ++i)
    limit = first_passing(sides[i - 1].line, sides[i].line, top, limit);
  return limit;
}

/// Replaces `band` with the stretches that are kept between `top` and `bottom`, left to right.
void find_stretches(std::span<const Side> sides, Fixed top, Fixed bottom, SetOperation operation,
                    std::vector<Trapezoid>& band) {
  band.clear();
  std::array<int, 2> winding{};
  bool inside = false;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const Line& line = sides[i].line;
    winding[sides[i].operand] += sides[i].step;
    // Sides on one line act together, so they leave neither a sliver nor a crack between them.
    if (i + 1 < sides.size() && coincide(line, sides[i + 1].line)) continue;
    if (operation(winding[0] > 0, winding[1] > 0) == inside) continue;
    inside = !inside;
    if (inside) band.push_back({top, bottom, line, line});
    band.back().right = line;
  }
}

/// Each trapezoid of the band `above` grows into the stretch of `band` that has the same sides, or
/// else is finished.
void grow(std::span<const Trapezoid> above, std::span<Trapezoid> band,
          std::vector<Trapezoid>& finished) {
  auto next = band.begin();
  for (const Trapezoid& old : above) {
    while (next != band.end() && is_left_of(next->left, old.left, old.bottom)) ++next;
    if (next != band.end() && coincide(next->left, old.left) && coincide(next->right, old.right)) {
      *next = {old.top, next->bottom, old.left, old.right};
      ++next;
    } else {
      finished.push_back(old);
    }
  }
}

}  // namespace

bool is_left_of(const Line& a, const Line& b, Fixed y) {
  return first_passing(b, a, y, Fixed{y.raw + 1}) == y;
}

std::vector<Trapezoid> combine(std::span<const Trapezoid> first, std::span<const Trapezoid> second,
                               SetOperation operation) {
  constexpr Fixed kNever{std::numeric_limits<std::int32_t>::max()};
  const std::vector<Side> sides = sides_of({first, second});
  std::vector<Side> active;
  std::vector<Trapezoid> above;
  std::vector<Trapezoid> band;
  std::vector<Trapezoid> result;

  auto waiting = sides.begin();
  const auto next_top = [&] { return waiting == sides.end() ? kNever : waiting->top; };
  for (Fixed top = next_top(); top != kNever;) {
    std::erase_if(active, [top](const Side& side) { return side.bottom == top; });
    while (next_top() == top) active.push_back(*waiting++);
    put_in_order(active, top);
    const Fixed bottom = end_of_band(active, top, next_top());
    find_stretches(active, top, bottom, operation, band);
    grow(above, band, result);
    check_trapezoid_count(result.size());
    std::swap(above, band);
    top = bottom;
  }
  return result;
}

}  // namespace trapeze::tessellation
