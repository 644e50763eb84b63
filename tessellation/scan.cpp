#include "scan.h"

#include "predicates.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace trapeze::tessellation {
namespace {

/// Calls `visit(line, winding)` for the edges that have a row of samples in view, turned downwards.
template <typename Visit>
void for_each_edge(const Polygon& polygon, const Grid& grid, const Box& view, Visit visit) {
  const Fixed top = Fixed::whole(view.top);
  const Fixed bottom = Fixed::whole(view.bottom);
  for (std::size_t i = 0; i < polygon.contour_count(); ++i) {
    FixedPoint from = polygon.contour(i).back();
    for (const FixedPoint to : polygon.contour(i)) {
      const bool falls = from.y < to.y;
      const Line line = falls ? Line{from, to} : Line{to, from};
      if (grid.y.next_sample(std::max(line.a.y, top).raw) < std::min(line.b.y, bottom).raw)
        visit(line, falls ? 1 : -1);
      from = to;
    }
  }
}

}  // namespace

bool Scan::is_quicker(const Polygon& polygon, const Grid& grid, const Box& view,
                      std::size_t crossings, Fixed y) {
  // A crossing costs as much as about 16 steps of a scan. One knot does not speak for a whole
  // polygon, so the crossings must also be a fair share of all of it.
  const auto steps = static_cast<std::int64_t>(crossings) * 16 * grid.y.step;
  std::int64_t height = 0;
  std::int64_t height_so_far = 0;
  for_each_edge(polygon, grid, view, [&](const Line& line, int /*winding*/) {
    const Fixed top = std::max(line.a.y, Fixed::whole(view.top));
    const Fixed bottom = std::min(line.b.y, Fixed::whole(view.bottom));
    height += distance(top, bottom);
    height_so_far += distance(top, std::clamp(y, top, bottom));
  });
  return steps > height_so_far && steps > height / 16;
}

void Scan::sort_edges(const Polygon& polygon, const Grid& grid, const Box& view) {
  const auto row_of = [&](const Line& line) {
    return std::max((line.a.y.raw >> 16) - view.top, 0);
  };
  row_ends_.assign(view.height() + 1, 0);
  for_each_edge(polygon, grid, view,
                [&](const Line& line, int /*winding*/) { ++row_ends_[row_of(line) + 1]; });
  for (int row = 0; row < view.height(); ++row) row_ends_[row + 1] += row_ends_[row];
  edges_.resize(row_ends_.back());
  for_each_edge(polygon, grid, view, [&](const Line& line, int winding) {
    edges_[row_ends_[row_of(line)]++] = {line, SlopedLine::through(line.a, line.b).slope, winding};
  });
}

void Scan::tessellate(const Polygon& polygon, FillRule rule, const Grid& grid, const Box& view,
                      std::vector<Trapezoid>& trapezoids) {
  const int winding_mask = rule == FillRule::evenodd ? 1 : ~0;
  const SampleAxis across = grid.x;
  sort_edges(polygon, grid, view);
  windings_.assign(view.width() * across.count + 1, 0);
  marks_.assign(windings_.size() / 64 + 1, 0);
  active_.clear();

  const auto mark = [&](const Edge& edge, std::int32_t y) {
    const auto& [a, b] = edge.line;
    // As in the rasterizer, a float guesses the ceiling of x and a remainder corrects the guess.
    const std::int64_t guess = std::llrint(edge.slope * static_cast<double>(distance(a.y, {y})));
    const bool is_short =
        Wide{guess} * distance(a.y, b.y) < Wide{distance(a.y, {y})} * distance(a.x, b.x);
    const auto x = static_cast<std::int32_t>(a.x.raw + guess + (is_short ? 1 : 0));
    const std::int32_t biased =
        std::clamp(x, Fixed::whole(view.left).raw, Fixed::whole(view.right).raw) + across.bias();
    const std::uint32_t sample =
        ((biased >> 16) - view.left) * across.count + across.samples_before(biased);
    windings_[sample] += edge.winding;
    marks_[sample / 64] |= std::uint64_t{1} << sample % 64;
  };

  const auto collect = [&](Fixed top, Fixed bottom) {
    const auto side = [&](int sample) {
      const Fixed x{Fixed::whole(view.left + sample / across.count).raw + across.first +
                    across.step * (sample % across.count)};
      return Line{{x, top}, {x, bottom}};
    };
    int winding = 0;
    int start = 0;
    for (std::size_t word = 0; word < marks_.size(); ++word) {
      for (std::uint64_t bits = std::exchange(marks_[word], 0); bits != 0; bits &= bits - 1) {
        const int sample = static_cast<int>(word) * 64 + std::countr_zero(bits);
        const bool was_inside = (winding & winding_mask) != 0;
        winding += std::exchange(windings_[sample], 0);
        if (!was_inside) start = sample;
        if (was_inside && (winding & winding_mask) == 0)
          trapezoids.push_back({top, bottom, side(start), side(sample)});
      }
    }
    check_trapezoid_count(trapezoids.size());
  };

  for (int row = view.top; row < view.bottom; ++row) {
    const Fixed top = Fixed::whole(row);
    std::erase_if(active_, [&](const Edge& edge) { return edge.line.b.y <= top; });
    active_.insert(active_.end(),
                   edges_.data() + (row == view.top ? 0 : row_ends_[row - view.top - 1]),
                   edges_.data() + row_ends_[row - view.top]);
    for (int j = 0; j < grid.y.count && !active_.empty(); ++j) {
      const std::int32_t y = top.raw + grid.y.first + grid.y.step * j;
      for (const Edge& edge : active_) {
        if (edge.line.a.y.raw <= y && y < edge.line.b.y.raw) mark(edge, y);
      }
      collect({y}, {grid.y.next_sample(y + 1)});
    }
  }
}

}  // namespace trapeze::tessellation
