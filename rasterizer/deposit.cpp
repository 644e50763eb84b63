// The sides of trapezoids leave deltas, in 32 bits since a request's trapezoids may overlap.

#include "deposit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "deposit.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <rasterizer/accumulate-inl.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::rasterizer::HWY_NAMESPACE {
namespace {

using namespace trapeze::HWY_NAMESPACE;

/// The part of an edge that is in the band.
struct Piece {
  const Edge& edge;
  std::int32_t top;
  std::int32_t bottom;
};

/// Where deltas go on one row of pixels. Its x counts from the band's first cell.
template <bool kMarks>
struct Row {
  Row(const Band& band, std::int32_t y)
      : deltas(band.delta_row(y >> 16)), marks(band.mark_row(y >> 16)) {}

  void step_down(const Band& band) {
    deltas += band.delta_stride;
    marks += band.mark_stride;
  }

  void mark(std::uint32_t column) const {
    if constexpr (!kMarks) return;
    const std::uint32_t cell = column / kCell;
    marks[cell / 64] |= std::uint64_t{1} << cell % 64;
  }

  /// Counts the samples from `biased_x` rightwards, on `weight` sample rows.
  void add(const SampleAxis& axis, std::int32_t biased_x, std::int32_t weight) const {
    const std::int32_t column = biased_x >> 16;
    const std::int32_t before = axis.samples_before(biased_x);
    deltas[column] += weight * (axis.count - before);
    deltas[column + 1] += weight * before;
    mark(column);
    mark(column + 1);
  }

  std::uint32_t* deltas;
  std::uint64_t* marks;
};

/// The band's sides. An edge beyond one counts as if it ran along it.
struct Sides {
  Sides(const Band& band, const SampleAxis& axis)
      : left(Fixed::whole(band.box.left).raw),
        right(Fixed::whole(band.box.right).raw),
        to_row(axis.bias() - Fixed::whole(band.origin()).raw) {}

  /// The whole part of an estimate, kept between the sides.
  std::int32_t confine(double x) const {
    return static_cast<std::int32_t>(std::min<double>(std::max<double>(x, left), right));
  }

  std::int32_t left;
  std::int32_t right;
  std::int32_t to_row;  ///< Turns a surface's x into a row's, biased.
};

/// The general path: any edge on any grid, one sample row at a time.
template <bool kMarks>
void deposit_by_sample_row(const Piece& piece, const Grid& grid, const Sides& sides,
                           const Band& band) {
  const Edge& edge = piece.edge;
  for (std::int32_t y = piece.top; y < piece.bottom; y = grid.y.next_sample(y + 1)) {
    const std::int32_t x = edge.ceil_x(y, sides.left, sides.right);
    Row<kMarks>(band, y).add(grid.x, x + sides.to_row, edge.sign);
  }
}

/// An upright edge at `x` is the same on all sample rows, so it only counts them.
template <bool kMarks>
void deposit_upright(const Piece& piece, std::int32_t x, const Grid& grid, const Sides& sides,
                     const Band& band) {
  Row<kMarks> row(band, piece.top);
  std::int32_t above = grid.y.samples_before(piece.top + grid.y.bias());
  for (int rows = (piece.bottom >> 16) - (piece.top >> 16); rows > 0; --rows) {
    row.add(grid.x, x + sides.to_row, piece.edge.sign * (grid.y.count - above));
    row.step_down(band);
    above = 0;
  }
  const std::int32_t rest = grid.y.samples_before(piece.bottom + grid.y.bias()) - above;
  if (rest > 0) row.add(grid.x, x + sides.to_row, piece.edge.sign * rest);
}

// The vector path gives each of a pixel's 15 sample rows a lane.
constexpr int kSampleLanes = 16;
constexpr int kVectors = kSampleLanes / kLanes;
// Within these an edge's remainders fit 32 bits, a float guesses x to within a quarter of a unit,
// and a row's deltas lie in two cells.
constexpr std::int64_t kTallest = 1 << 30;
constexpr double kFlattest = 14;
constexpr std::int32_t kFarthest = Edge::kFar - (1 << 23);

/// The y of each lane in a pixel, ordered so that lane 0 meets the edge furthest left.
constexpr std::array<std::int32_t, kSampleLanes> lane_rows(bool leans_left, std::int32_t spare) {
  std::array<std::int32_t, kSampleLanes> rows{};
  for (int i = 0; i < kFineGrid.y.count; ++i) {
    rows[i] = kFineGrid.y.first + kFineGrid.y.step * (leans_left ? kFineGrid.y.count - 1 - i : i);
  }
  rows.back() = spare;
  return rows;
}
// The sixteenth lane is above every edge, so it never counts.
constexpr std::int32_t kNever = std::numeric_limits<std::int32_t>::min();
alignas(64) constexpr std::array kLaneRows{lane_rows(false, kNever), lane_rows(true, kNever)};

/// The exact ceiling of an edge's x on each sample row of a pixel, stepped down Bresenham's way.
class Crossings {
 public:
  HWY_INLINE Crossings(const Piece& piece, std::int32_t to_row) {
    const Edge& edge = piece.edge;
    const std::int32_t pixel_top = piece.top & ~0xFFFF;
    const double start = edge.estimate_x(pixel_top);
    const auto whole = static_cast<std::int32_t>(start);
    const Ints excess = ints(static_cast<std::int32_t>(edge.excess(whole, pixel_top)));
    const Floats fraction = floats(static_cast<float>(start - whole));
    const Floats slope = floats(static_cast<float>(edge.slope));
    const Ints dx = ints(static_cast<std::int32_t>(edge.dx));
    dy_ = ints(static_cast<std::int32_t>(edge.dy));
    top_ = ints(piece.top - pixel_top);
    bottom_ = ints(piece.bottom - pixel_top);

    for (int i = 0; i < kVectors; ++i) {
      y_[i] = hn::Load(kInts, kLaneRows[edge.dx < 0].data() + i * kLanes);
      const Ints guess = small_to_ints(hn::MulAdd(to_floats(y_[i]), slope, fraction));
      const Ints remainder = excess + guess * dy_ - y_[i] * dx;
      const Ints short_by_one = hn::BroadcastSignBit(remainder);
      x_[i] = guess + ints(whole + to_row) - short_by_one;
      excess_[i] = remainder + (short_by_one & dy_);
    }

    auto step = static_cast<std::int64_t>(edge.slope * Fixed::kOne);
    step += static_cast<std::int64_t>(step * edge.dy < edge.dx * Fixed::kOne);
    x_step_ = ints(static_cast<std::int32_t>(step));
    excess_step_ = ints(static_cast<std::int32_t>(step * edge.dy - edge.dx * Fixed::kOne));
  }

  HWY_INLINE Ints x(int i) const { return x_[i]; }
  HWY_INLINE IntMask on_edge(int i) const { return hn::AndNot(y_[i] < top_, y_[i] < bottom_); }

  HWY_INLINE void step_down() {
    for (int i = 0; i < kVectors; ++i) {
      const Ints excess = excess_[i] + excess_step_;
      const Ints x = x_[i] + x_step_;
      const IntMask within = excess < dy_;
      excess_[i] = hn::IfThenElse(within, excess, excess - dy_);
      x_[i] = hn::IfThenElse(within, x, x - ints(1));
      y_[i] += ints(Fixed::kOne);
    }
  }

 private:
  Ints x_[kVectors];       ///< In the row's biased coordinates.
  Ints excess_[kVectors];  ///< `dy` times how far `x_` lies right of the line: below `dy`.
  Ints y_[kVectors];
  Ints x_step_, excess_step_, dy_, top_, bottom_;
};

/// Adds the four bytes of the sum of all lanes, times `sign`, to four deltas.
HWY_INLINE void add_bytes(Ints lanes, std::int32_t sign, std::uint32_t* deltas) {
#if HWY_TARGET == HWY_SCALAR
  const auto bytes = static_cast<std::uint32_t>(hn::GetLane(lanes));
  for (int i = 0; i < 4; ++i) deltas[i] += sign * (bytes >> 8 * i & 0xFF);
#else
  const hn::Full128<std::uint32_t> four;
  const auto sum = hn::SumOfLanes(hn::Full128<std::int32_t>(), fold_to_four(lanes));
  const auto bytes = hn::LowerHalf(hn::LowerHalf(hn::BitCast(hn::Full128<std::uint8_t>(), sum)));
  const auto change = hn::PromoteTo(four, bytes) * hn::Set(four, sign);
  hn::StoreU(hn::LoadU(four, deltas) + change, four, deltas);
#endif
}

/// The fast path: all sample rows of a pixel at once, for an edge that stays from `min_x` to
/// `max_x`.
///
/// A sample row puts `17 - n` in the pixel that it crosses and `n` in the next. Fifteen rows put at
/// most 255 in any pixel, so each lane holds the deltas of four pixels as its four bytes, and one
/// sum across the lanes gives them all. A flat edge takes several such windows, three pixels apart.
template <bool kMarks, bool kOneWindow>
HWY_INLINE void deposit_by_pixel_row(const Piece& piece, std::int32_t min_x, std::int32_t max_x,
                                     int reach, const Sides& sides, const Band& band) {
  Crossings crossings(piece, sides.to_row);
  const Ints lowest = ints(min_x + sides.to_row);
  const Ints highest = ints(max_x + sides.to_row);
  const std::int32_t last_column = ((max_x + sides.to_row) >> 16) + 1;
  const std::int32_t sign = piece.edge.sign;

  Row<kMarks> row(band, piece.top);
  for (int rows = ((piece.bottom - kFineGrid.y.step) >> 16) - (piece.top >> 16); rows >= 0;
       --rows) {
    Ints columns[kVectors];
    Ints pairs[kVectors];
    for (int i = 0; i < kVectors; ++i) {
      const Ints x = hn::Clamp(crossings.x(i), lowest, highest);
      const Ints before = multiply_high_half(x, kFineGrid.x.count);
      columns[i] = hn::ShiftRight<16>(x);
      pairs[i] = hn::IfThenElseZero(crossings.on_edge(i),
                                    hn::ShiftLeft<8>(before) + ints(kFineGrid.x.count) - before);
    }
    const std::int32_t first = hn::GetLane(columns[0]);
    for (int window = first; window < first + (kOneWindow ? 1 : reach); window += 3) {
      Ints sum = ints(0);
      for (int i = 0; i < kVectors; ++i) {
        const Ints place = columns[i] - ints(window);
        const Ints placed = pairs[i] << (hn::ShiftLeft<3>(place) & ints(31));
        sum += kOneWindow
                   ? placed
                   : hn::IfThenElseZero(hn::AndNot(place < ints(0), place < ints(3)), placed);
      }
      add_bytes(sum, sign, row.deltas + window);
    }
    row.mark(first);
    row.mark(std::min(first + reach, last_column));
    crossings.step_down();
    row.step_down(band);
  }
}

template <bool kMarks>
HWY_INLINE void deposit_smooth(const Piece& piece, const Sides& sides, const Band& band) {
  const Edge& edge = piece.edge;
  const std::int32_t min_x = std::clamp(edge.min_x, sides.left, sides.right);
  const std::int32_t max_x = std::clamp(edge.max_x, sides.left, sides.right);
  if ((edge.dx == 0) | (min_x == max_x)) {
    const auto x = static_cast<std::int32_t>(std::clamp<std::int64_t>(edge.x, min_x, max_x));
    return deposit_upright<kMarks>(piece, x, kFineGrid, sides, band);
  }
  const double flatness = std::abs(edge.slope);
  if ((flatness > kFlattest) | (edge.dy > kTallest) |
      (std::max(-edge.min_x, edge.max_x) > kFarthest)) {
    return deposit_by_sample_row<kMarks>(piece, kFineGrid, sides, band);
  }

  constexpr int kSampleSpan = kFineGrid.y.step * (kFineGrid.y.count - 1);
  const auto row_span = static_cast<std::int32_t>(flatness * kSampleSpan) + 2;
  // How many pixels the crossings of one row may lie in.
  const int reach = std::min((row_span >> 16) + 2,
                             ((max_x + sides.to_row) >> 16) - ((min_x + sides.to_row) >> 16) + 1);
  if (reach <= 3)
    return deposit_by_pixel_row<kMarks, true>(piece, min_x, max_x, reach, sides, band);
  deposit_by_pixel_row<kMarks, false>(piece, min_x, max_x, reach, sides, band);
}

template <bool kMarks>
void deposit_all(std::span<const Edge> edges, const Band& shared_band) {
  const Band band = shared_band;  // Stores to the deltas cannot alias a copy.
  const Grid grid = grid_of(band.depth);
  const Sides sides(band, grid.x);
  const std::int32_t top = grid.y.next_sample(Fixed::whole(band.box.top).raw);
  const std::int32_t bottom = grid.y.next_sample(Fixed::whole(band.box.bottom).raw);
  for (const Edge& edge : edges) {
    const Piece piece{edge, std::max(edge.top, top), std::min(edge.bottom, bottom)};
    if (band.depth == Depth::eight) {
      deposit_smooth<kMarks>(piece, sides, band);
    } else if (edge.dx == 0) {
      deposit_upright<kMarks>(piece, sides.confine(static_cast<double>(edge.x)), grid, sides, band);
    } else {
      deposit_by_sample_row<kMarks>(piece, grid, sides, band);
    }
  }
}

}  // namespace

void deposit_edges(std::span<const Edge> edges, const Band& band) {
  if (!band.is_narrow()) return deposit_all<true>(edges, band);
  deposit_all<false>(edges, band);

  // Summing in a loop of its own lets many rows overlap, here and in the blend.
  const auto full = static_cast<std::uint32_t>(grid_of(band.depth).full());
  const int width = band.box.right - band.origin();
  const std::ptrdiff_t stride = band.delta_stride;
  for (std::uint32_t *row = band.deltas, *end = band.delta_row(band.box.bottom); row != end;
       row += stride) {
    Words count = words(0);
    for (int x = 0; x < width; x += kLanes)
      hn::Store(take_coverage(row + x, count, full), kWords, row + x);
    row[width] = 0;
  }
}

}  // namespace trapeze::rasterizer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::rasterizer {

TRAPEZE_KERNEL(deposit_edges);

void deposit(std::span<const Edge> edges, const Band& band) {
  TRAPEZE_DISPATCH(deposit_edges)(edges, band);
}

}  // namespace trapeze::rasterizer
#endif
