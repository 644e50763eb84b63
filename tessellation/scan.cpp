#include "scan.h"

#include "predicates.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace trapeze::tessellation {
namespace {

/// The rows of samples that hide their buried edges together. It divides those of depth 16.
constexpr int kRowsTogether = 15;

/// Numbers the samples along a row of a box.
class Ruler {
 public:
  Ruler(const SampleAxis& axis, const Box& box)
      : axis_(axis), left_(Fixed::whole(box.left).raw), right_(Fixed::whole(box.right).raw) {}

  /// The first at or after `x`; past the last, their count.
  std::uint32_t sample_from(std::int64_t x) const {
    const std::int64_t biased = std::clamp(x, left_, right_) + (axis_.bias() - left_);
    return static_cast<std::uint32_t>(biased * axis_.count >> 16);
  }
  Fixed place_of(std::uint32_t sample) const {
    const std::int64_t pixel = sample / axis_.count;
    const std::int64_t column = sample % axis_.count;
    return {
        static_cast<std::int32_t>(left_ + pixel * Fixed::kOne + axis_.first + axis_.step * column)};
  }

 private:
  SampleAxis axis_;
  std::int64_t left_;
  std::int64_t right_;
};

// A scan tells either of these where each row of samples turns: 1 at the first sample of a stretch
// that is inside, -1 at the first after it, and 0 where the winding changes to no effect.

/// Makes a rectangle of each stretch.
struct Rectangles {
  void turn(std::uint32_t sample, int change, std::int32_t y) {
    if (change == 0) return;
    const Fixed x = ruler.place_of(sample);
    const Line side{{x, {y}}, {x, {down.next_sample(y + 1)}}};
    if (change > 0) trapezoids.push_back({side.a.y, side.b.y, side, side});
    trapezoids.back().right = side;
  }
  void end_row(int /*y*/) const { check_trapezoid_count(trapezoids.size()); }

  Ruler ruler;
  SampleAxis down;
  std::vector<Trapezoid>& trapezoids;
};

/// Sums the stretches into a count for each pixel. Whether a row turns is as good as random, so
/// this takes no branch on it.
struct Counts {
  void turn(std::uint32_t sample, int change, std::int32_t /*y*/) {
    const std::uint64_t pixel = sample * reciprocal >> 40;
    const auto before = static_cast<int>(sample - pixel * columns);
    deltas[pixel] += change * (columns - before);
    deltas[pixel + 1] += change * before;
  }
  void end_row(int y) {
    std::partial_sum(deltas.begin(), deltas.end(), deltas.begin());
    sink(y, std::span(deltas).first(deltas.size() - 2));
    std::ranges::fill(deltas, 0);
  }

  const CountSink& sink;
  std::vector<int> deltas;  ///< From one pixel's count to the next. Two lie past the row's end.
  int columns;
  /// Divides by `columns` exactly, for the 2²⁵ samples of the widest row.
  std::uint64_t reciprocal = (std::uint64_t{1} << 40) / columns + 1;
};

}  // namespace

Scan::Survey Scan::survey(const Polygon& polygon, const Grid& grid, const Box& view, Fixed y) {
  const Fixed view_top = Fixed::whole(view.top);
  const Fixed view_bottom = Fixed::whole(view.bottom);
  std::int64_t height = 0;
  std::int64_t height_above = 0;
  constexpr Fixed kRim = Fixed::whole(limits::kSurfaceSide);
  FixedPoint low{kRim, kRim};
  FixedPoint high{{-kRim.raw}, {-kRim.raw}};
  for (std::size_t i = 0; i < polygon.contour_count(); ++i) {
    Fixed from = polygon.contour(i).back().y;
    for (const FixedPoint to : polygon.contour(i)) {
      low = {std::min(low.x, to.x), std::min(low.y, to.y)};
      high = {std::max(high.x, to.x), std::max(high.y, to.y)};
      const Fixed top = std::max(std::min(from, to.y), view_top);
      const Fixed bottom = std::min(std::max(from, to.y), view_bottom);
      from = to.y;
      if (top >= bottom || grid.y.next_sample(top.raw) >= bottom.raw) continue;
      height += distance(top, bottom);
      height_above += distance(top, std::clamp(y, top, bottom));
    }
  }
  const Box box{low.x.raw >> 16, low.y.raw >> 16, (high.x.raw + 0xFFFF) >> 16,
                (high.y.raw + 0xFFFF) >> 16};
  return {box, height / grid.y.step, height_above / grid.y.step};
}

void Scan::tessellate(const Polygon& polygon, FillRule rule, const Grid& grid, const Box& box,
                      std::vector<Trapezoid>& trapezoids) {
  grid_ = grid;
  box_ = box;
  Rectangles rows{{grid.x, box}, grid.y, trapezoids};
  run(polygon, rule, {}, rows);
}

void Scan::count(const Polygon& polygon, FillRule rule, const Grid& grid, const Box& box,
                 FixedPoint offset, const CountSink& sink) {
  grid_ = grid;
  box_ = box;
  Counts rows{sink, std::vector<int>(box.width() + 2), grid.x.count};
  run(polygon, rule, offset, rows);
}

template <typename Rows>
void Scan::run(const Polygon& polygon, FillRule rule, FixedPoint offset, Rows& rows) {
  if (box_.empty()) return;
  sort_contours(polygon, offset);
  later_.assign(box_.height(), {});
  soon_.assign(grid_.y.count, {});
  active_.clear();
  hidden_.clear();
  windings_.assign(box_.width() * grid_.x.count + 1, 0);
  marks_.assign(windings_.size() / 64 + 1, 0);

  const int winding_mask = rule == FillRule::evenodd ? 1 : ~0;
  const bool hides = rule == FillRule::nonzero && grid_.y.count > kRowsTogether;
  const auto find_turns = [&](std::int32_t y) {
    int winding = 0;
    int inside = 0;
    const auto words = static_cast<std::uint32_t>(marks_.size());
    for (std::uint32_t word = 0; word < words; ++word) {
      if (marks_[word] == 0) continue;
      for (std::uint64_t bits = std::exchange(marks_[word], 0); bits != 0; bits &= bits - 1) {
        const std::uint32_t sample = word * 64 + std::countr_zero(bits);
        winding += std::exchange(windings_[sample], 0);
        const int was_inside = std::exchange(inside, (winding & winding_mask) != 0 ? 1 : 0);
        rows.turn(sample, inside - was_inside, y);
      }
    }
  };

  for (int row = box_.top; row < box_.bottom; ++row) {
    for (const std::uint32_t index : std::exchange(contours_[row - box_.top], {}))
      add_edges(polygon.contour(index), polygon.weight(index), offset, row);
    const std::int32_t top = Fixed::whole(row).raw;
    for (const Edge& edge : std::exchange(later_[row - box_.top], {}))
      soon_[grid_.y.samples_before(std::max(edge.line.a.y.raw + grid_.y.bias(), top))].push_back(
          edge);

    for (int j = 0; j < grid_.y.count; ++j) {
      for (const auto& [line, winding] : soon_[j]) {
        active_.push_back({line.a, line.b.y, winding, distance(line.a.x, line.b.x),
                           SlopedLine::through(line.a, line.b).slope});
      }
      soon_[j].clear();
      if (active_.empty()) continue;
      const std::int32_t y = top + grid_.y.first + grid_.y.step * j;
      if (hides && j % kRowsTogether == 0 && 8 * active_.size() > marks_.size())
        hide_buried_edges(j, y);
      mark_crossings(y);
      find_turns(y);
      if ((j + 1) % kRowsTogether == 0) {
        active_.insert(active_.end(), hidden_.begin(), hidden_.end());
        hidden_.clear();
      }
    }
    rows.end_row(row);
  }
}

void Scan::sort_contours(const Polygon& polygon, FixedPoint offset) {
  contours_.assign(box_.height(), {});
  for (std::uint32_t i = 0; i < polygon.contour_count(); ++i) {
    const Fixed top = std::ranges::min(polygon.contour(i), {}, &FixedPoint::y).y;
    const int row = std::max((top.raw + offset.y.raw) >> 16, box_.top);
    if (row < box_.bottom) contours_[row - box_.top].push_back(i);
  }
}

/// Files the edges that cross a row of samples, from the pixels of `row` on.
void Scan::add_edges(std::span<const FixedPoint> contour, int weight, FixedPoint offset, int row) {
  const auto moved = [&](FixedPoint point) {
    return FixedPoint{{point.x.raw + offset.x.raw}, {point.y.raw + offset.y.raw}};
  };
  FixedPoint from = moved(contour.back());
  for (const FixedPoint corner : contour) {
    const FixedPoint to = moved(corner);
    const Edge edge = from.y < to.y ? Edge{{from, to}, weight} : Edge{{to, from}, -weight};
    from = to;
    const Fixed top = std::clamp(edge.line.a.y, Fixed::whole(row), Fixed::whole(box_.bottom));
    const std::int32_t first = grid_.y.next_sample(top.raw);
    if (first < std::min(edge.line.b.y, Fixed::whole(box_.bottom)).raw)
      later_[(first >> 16) - box_.top].push_back(edge);
  }
}

/// The first x on the fixed-point grid that does not lie left of the edge at the height `y`.
[[gnu::always_inline]] inline std::int64_t Scan::ActiveEdge::ceil_x(std::int32_t y) const {
  // As in the rasterizer, a float guesses the ceiling of x and a remainder corrects the guess.
  // Lifted above zero, the float rounds by truncation. The products may wrap, but their difference
  // is small, and so exact.
  constexpr std::int64_t kLift = std::int64_t{1} << 33;
  const std::int64_t fall = distance(from.y, {y});
  const auto guess =
      static_cast<std::int64_t>(slope * static_cast<double>(fall) + (kLift + 0.5)) - kLift;
  using U = std::uint64_t;
  const auto excess =
      static_cast<std::int64_t>(U(guess) * U(distance(from.y, bottom)) - U(fall) * U(dx));
  return from.x.raw + guess + (excess < 0 ? 1 : 0);
}

/// Adds each active edge's winding to the row of samples at `y`, and drops those that end there.
void Scan::mark_crossings(std::int32_t y) {
  const Ruler ruler(grid_.x, box_);
  const Fixed next{grid_.y.next_sample(y + 1)};
  int* const windings = windings_.data();
  std::uint64_t* const marks = marks_.data();
  ActiveEdge* end = active_.data() + active_.size();
  for (ActiveEdge* edge = active_.data(); edge != end;) {
    const std::uint32_t sample = ruler.sample_from(edge->ceil_x(y));
    windings[sample] += edge->winding;
    marks[sample / 64] |= std::uint64_t{1} << sample % 64;
    if (edge->bottom > next) {
      ++edge;
    } else {
      *edge = *--end;
    }
  }
  active_.resize(end - active_.data());
}

/// Most edges of a dense scribble lie where the winding is far from zero, and change nothing. Over
/// a few close rows an edge moves little, so its places on the first and the last bound the winding
/// in each cell. Two upright walls then stand in for the edges in a run of cells that are inside.
void Scan::hide_buried_edges(int first_row, std::int32_t y) {
  const Ruler ruler(grid_.x, box_);
  const std::int32_t last_y = y + (kRowsTogether - 1) * grid_.y.step;
  const Fixed end{grid_.y.next_sample(last_y + 1)};
  const auto cells_of = [&](const ActiveEdge& edge) {
    const std::uint32_t top = ruler.sample_from(edge.ceil_x(y)) / 64;
    const std::uint32_t bottom = ruler.sample_from(edge.ceil_x(last_y)) / 64;
    return std::pair(std::min(top, bottom), std::max(top, bottom));
  };

  // An edge may count from one cell on, and surely does from a later one. If it begins or ends
  // among the rows, it may count anywhere.
  const auto count = static_cast<std::uint32_t>(marks_.size());
  cells_.assign(count + 1, {});
  const auto add = [&](int winding, std::uint32_t maybe, std::uint32_t surely) {
    cells_[winding > 0 ? surely : maybe].least += winding;
    cells_[winding > 0 ? maybe : surely].most += winding;
  };
  for (const std::vector<Edge>& row : std::span(soon_).subspan(first_row, kRowsTogether)) {
    for (const Edge& edge : row) add(edge.winding, 0, count);
  }
  for (const ActiveEdge& edge : active_) {
    const auto [first, last] = edge.bottom > end ? cells_of(edge) : std::pair(0U, count - 1);
    add(edge.winding, first, last + 1);
  }
  for (std::uint32_t i = 1; i < count; ++i) {
    cells_[i].least += cells_[i - 1].least;
    cells_[i].most += cells_[i - 1].most;
  }
  // The winding is zero at the end of a row, so the last cell is always in doubt.
  for (std::uint32_t i = count; i-- > 0;) {
    Cell& cell = cells_[i];
    cell.next_in_doubt = cell.least > 0 || cell.most < 0 ? cells_[i + 1].next_in_doubt : i;
  }

  std::erase_if(active_, [&](const ActiveEdge& edge) {
    if (edge.bottom <= end) return false;
    const auto [first, last] = cells_of(edge);
    const std::uint32_t after = cells_[first].next_in_doubt;
    if (after <= last) return false;
    cells_[after].buried += edge.winding;
    hidden_.push_back(edge);
    return true;
  });
  constexpr int kWall = 1 << 30;  // Above any winding of the polygon's own.
  for (std::uint32_t i = 0; i < count; ++i) {
    const std::uint32_t after = cells_[i].next_in_doubt;
    if (after == i) continue;
    active_.push_back({{ruler.place_of(i * 64), {y}}, end, kWall});
    active_.push_back({{ruler.place_of(after * 64), {y}}, end, cells_[after].buried - kWall});
    i = after;
  }
}

}  // namespace trapeze::tessellation
