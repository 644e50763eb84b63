#include <rasterizer/edge_list.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace trapeze::rasterizer {
namespace {

__extension__ using Wide = __int128;

constexpr std::int64_t kPixel = Fixed::kOne;

[[gnu::always_inline]] inline Edge edge_along(const Line& line, FixedPoint offset,
                                              std::int32_t sign) {
  return {ExactLine::of(line, offset.x.raw, offset.y.raw), 0, 0, 0, 0, sign};
}

struct Rows {
  std::int64_t top;
  std::int64_t bottom;
};

/// Those of `rows` on which the left side has not passed the right, exactly.
[[gnu::noinline]] Rows uncrossed_rows(const Trapezoid& trapezoid, FixedPoint offset, Rows rows) {
  const Edge left = edge_along(trapezoid.left, offset, 1);
  const Edge right = edge_along(trapezoid.right, offset, -1);
  const auto [top, bottom] = rows;
  // The trapezoid's width, times both denominators, is `width + growth · (y - top)`.
  const Wide left_run = Wide{left.dx} * right.dy;
  const Wide right_run = Wide{right.dx} * left.dy;
  const Wide growth = right_run - left_run;
  const Wide width = Wide{right.x - left.x} * left.dy * right.dy + right_run * (top - right.y) -
                     left_run * (top - left.y);
  const bool open_at_top = width >= 0;
  const bool open_at_bottom = width + growth * (bottom - 1 - top) >= 0;
  if (open_at_top == open_at_bottom) return {top, open_at_top ? bottom : top};
  if (open_at_top) return {top, top + static_cast<std::int64_t>(width / -growth) + 1};
  return {top + static_cast<std::int64_t>((growth - 1 - width) / growth), bottom};
}

/// The margin allows for the estimates, and for a last sample row that lies a unit above the
/// second.
[[gnu::always_inline]] inline void set_extent(Edge& edge, double top_x, double last_x) {
  const double margin = 2 + std::abs(edge.slope);
  const auto confine = [](double x) {
    // These compile to no branches, unlike std::clamp.
    x = x < Edge::kFar ? x : Edge::kFar;
    return static_cast<std::int32_t>(x > -Edge::kFar ? x : -Edge::kFar);
  };
  edge.min_x = confine((top_x < last_x ? top_x : last_x) - margin);
  edge.max_x = confine((top_x > last_x ? top_x : last_x) + margin);
}

/// Zero if two edges lie along the same line, given by the same points.
[[gnu::always_inline]] inline std::int64_t line_difference(const Edge& a, const Edge& b) {
  return (a.x ^ b.x) | (a.y ^ b.y) | (a.dx ^ b.dx) | (a.dy ^ b.dy);
}

/// The pixel column of `x`, or the nearer side of `clip`.
int column_within(double x, const Box& clip) {
  return static_cast<int>(std::clamp<double>(x / kPixel, clip.left, clip.right));
}

}  // namespace

void EdgeList::assign(std::span<const Trapezoid> trapezoids, FixedPoint offset, const Grid& grid,
                      const Box& clip) {
  std::size_t count = 0;
  std::size_t twins = 0;

  const auto sample_row = [&](std::int64_t y) -> std::int64_t {
    return grid.y.next_sample(
        static_cast<std::int32_t>(std::clamp(y, clip.top * kPixel, clip.bottom * kPixel)));
  };
  double min_x = std::numeric_limits<double>::infinity();
  double max_x = -min_x;
  std::int64_t min_y = clip.bottom * kPixel;
  std::int64_t max_y = 0;

  const std::int64_t above = clip.top * kPixel - offset.y.raw;
  const std::int64_t below = clip.bottom * kPixel - offset.y.raw;
  for (const Trapezoid& trapezoid : trapezoids) {
    if (trapezoid.bottom.raw <= above || trapezoid.top.raw >= below) continue;
    std::int64_t top = sample_row(std::int64_t{trapezoid.top.raw} + offset.y.raw);
    std::int64_t bottom = sample_row(std::int64_t{trapezoid.bottom.raw} + offset.y.raw);
    if (top >= bottom || trapezoid.left.a.y == trapezoid.left.b.y ||
        trapezoid.right.a.y == trapezoid.right.b.y) {
      continue;
    }
    Edge left = edge_along(trapezoid.left, offset, 1);
    Edge right = edge_along(trapezoid.right, offset, -1);

    const std::int64_t last = bottom - grid.y.step;
    const double top_left = left.estimate_x(top);
    const double top_right = right.estimate_x(top);
    const double bottom_left = left.estimate_x(last);
    const double bottom_right = right.estimate_x(last);
    const double leftmost = std::min(top_left, bottom_left);
    const double rightmost = std::max(top_right, bottom_right);

    // The estimates settle nearly every trapezoid. Their error grows with their size.
    const double doubt = 0x1p-10 + 0x1p-48 * std::max(std::abs(leftmost), std::abs(rightmost));
    if (std::min(top_right - top_left, bottom_right - bottom_left) < doubt) [[unlikely]] {
      const Rows rows = uncrossed_rows(trapezoid, offset, {top, bottom});
      top = sample_row(rows.top);
      bottom = sample_row(rows.bottom);
      if (top >= bottom) continue;
    }

    left.top = right.top = static_cast<std::int32_t>(top);
    left.bottom = right.bottom = static_cast<std::int32_t>(bottom);
    if (edges_.size() < count + 2) grow(count, 2 * trapezoids.size());
    set_extent(left, top_left, bottom_left);
    set_extent(right, top_right, bottom_right);
    count = add(right, add(left, count, twins), twins);
    min_x = std::min(min_x, leftmost);
    max_x = std::max(max_x, rightmost);
    min_y = std::min(min_y, top);
    max_y = std::max(max_y, bottom - grid.y.step);
  }

  count_ = count;
  if (twins > 0) cancel_twins();

  // No sample is within a unit of a pixel's side, so the estimates' error loses none.
  bounds_ = intersection(
      clip, {column_within(min_x, clip), static_cast<int>(min_y / kPixel),
             column_within(max_x + (kPixel - 1), clip), static_cast<int>(max_y / kPixel) + 1});
}

void EdgeList::assign(const EdgeList& whole, const Grid& grid, const Box& strip) {
  const std::int32_t top = grid.y.next_sample(Fixed::whole(strip.top).raw);
  const std::int32_t bottom = grid.y.next_sample(Fixed::whole(strip.bottom).raw);
  edges_.clear();
  for (const Edge& edge : whole.edges()) {
    if (edge.bottom <= top || edge.top >= bottom) continue;
    Edge& part = edges_.emplace_back(edge);
    part.top = std::max(part.top, top);
    part.bottom = std::min(part.bottom, bottom);
  }
  count_ = edges_.size();
  bounds_ = intersection(whole.bounds_, strip);
}

/// Fresh pages cost more than the edges on them, so it moves once and touches few that go unused.
[[gnu::noinline]] void EdgeList::grow(std::size_t count, std::size_t most) {
  edges_.reserve(most);
  edges_.resize(std::min(count + 1024, edges_.capacity()));
}

[[gnu::always_inline]] inline std::uint32_t& EdgeList::recent(const Edge& edge) {
  return recent_[static_cast<std::uint32_t>(edge.x + 3 * edge.y + 5 * edge.dx) * 0x9E3779B1U >> 24];
}

/// Where two shapes abut, as in a mesh, one's right side takes away just what the other's left
/// adds.
void EdgeList::cancel_twins() {
  for (std::size_t i = 0; i < count_; ++i) {
    Edge& edge = edges_[i];
    Edge& other = edges_[std::min<std::size_t>(
        std::exchange(recent(edge), static_cast<std::uint32_t>(i)), i)];
    const std::int32_t keep = (line_difference(edge, other) | (edge.top ^ other.top) |
                               (edge.bottom ^ other.bottom) | (edge.sign + other.sign)) != 0
                                  ? -1
                                  : 0;
    edge.sign &= keep;
    other.sign &= keep;
  }
  const auto end = edges_.begin() + static_cast<std::ptrdiff_t>(count_);
  count_ = std::remove_if(edges_.begin(), end, [](const Edge& edge) { return edge.sign == 0; }) -
           edges_.begin();
}

/// Whether an edge continues another is as good as random, so this decides it without a branch.
[[gnu::always_inline]] inline std::size_t EdgeList::add(const Edge& edge, std::size_t count,
                                                        std::size_t& twins) {
  Edge* const edges = edges_.data();
  Edge& fresh = edges[count];
  fresh.x = edge.x;
  fresh.y = edge.y;
  fresh.dx = edge.dx;
  fresh.dy = edge.dy;
  fresh.slope = edge.slope;
  fresh.top = edge.top;
  fresh.bottom = edge.bottom;
  fresh.min_x = edge.min_x;
  fresh.max_x = edge.max_x;
  fresh.sign = edge.sign;

  std::uint32_t& slot = recent(edge);
  const std::size_t candidate = std::min<std::size_t>(slot, count);
  const Edge& above = edges[candidate];
  const std::int64_t other_line = line_difference(above, edge);
  const std::size_t is_new =
      (other_line | (above.sign ^ edge.sign) | (above.bottom ^ edge.top)) != 0;
  twins += static_cast<std::size_t>(
      (other_line | (above.sign + edge.sign) | (above.top ^ edge.top)) == 0);
  const std::size_t place = candidate + ((count - candidate) & -is_new);
  edges[place].bottom = edge.bottom;
  edges[place].min_x = std::min(edges[place].min_x, edge.min_x);
  edges[place].max_x = std::max(edges[place].max_x, edge.max_x);
  slot = static_cast<std::uint32_t>(place);
  return count + is_new;
}

}  // namespace trapeze::rasterizer
