// Where each edge crosses each sample row.
//
// A crossing is `17 · (ceil(x) + bias) >> 16`. Lanes estimate the 32 bits before that shift, a
// little too high by a known bound. The estimate's top half is then exact unless its bottom half is
// below that bound. About one lane in a thousand is, and integers settle those.
//
// Most edges of real artwork cross only a few rows, so setting one up must cost as little as
// walking it. That is done for a vector of edges at a time, and apart from the walk.

#include "outline/stages.h"

#include <rasterizer/line.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <functional>
#include <limits>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "outline/crossings.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "outline/record-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::rasterizer::HWY_NAMESPACE {
namespace {

using namespace trapeze::HWY_NAMESPACE;
using State = OutlineRasterizer::State;

// Within these an estimate's parts fit 32 bits, and few of its lanes are in doubt.
constexpr int kFlattest = 1024;
constexpr int kWidestEdge = 1024 * Fixed::kOne;
constexpr int kMostRows = 80 * kSampleRows;

/// How to estimate an edge's crossings from its first sample row down.
struct Estimate {
  std::int32_t start;
  float gain;              ///< For each unit of y.
  std::int32_t step;       ///< For each row of pixels.
  std::uint32_t too_high;  ///< The most by which it is.
  std::uint32_t phase;     ///< The place of the first sample row in its pixel.
};

/// From an outline's coordinates to those of the state's rows and columns.
struct Frame {
  explicit Frame(const State& state)
      : shift_x(state.offset.x.raw - std::int64_t{state.origin} * Fixed::kOne),
        shift_y(state.offset.y.raw - std::int64_t{state.bounds.top} * Fixed::kOne),
        left(Fixed::whole(state.bounds.left - state.origin).raw),
        right(Fixed::whole(state.bounds.right - state.origin).raw),
        bottom(Fixed::whole(state.bounds.height()).raw) {}

  /// An edge beyond a side of the bounds counts as if it ran along that side.
  std::uint16_t exact_crossing(const ExactLine& line, int row) const {
    return crossing_at(line.ceil_x(kFineGrid.y.sample(row), left, right));
  }
  static std::uint16_t crossing_at(std::int64_t x) {
    return static_cast<std::uint16_t>(kFineGrid.x.index_of(x));
  }

  std::int64_t shift_x;
  std::int64_t shift_y;
  std::int64_t left;
  std::int64_t right;
  std::int64_t bottom;
};

/// A frame's numbers in every lane. Those that are limits saturate, and the shifts wrap.
struct FrameLanes {
  HWY_INLINE explicit FrameLanes(const Frame& frame)
      : left(saturated(frame.left - frame.shift_x)),
        top(saturated(-frame.shift_y)),
        right(saturated(frame.right - frame.shift_x)),
        bottom(saturated(frame.bottom - frame.shift_y)),
        biased_x(ints(static_cast<std::int32_t>(frame.shift_x + kFineGrid.x.bias()))),
        biased_y(ints(static_cast<std::int32_t>(frame.shift_y + kFineGrid.y.bias()))) {}

  HWY_INLINE static Ints saturated(std::int64_t value) {
    using Range = std::numeric_limits<std::int32_t>;
    return ints(
        static_cast<std::int32_t>(std::clamp<std::int64_t>(value, Range::min(), Range::max())));
  }

  Ints left, top, right, bottom;  ///< In the outline's coordinates.
  Ints biased_x, biased_y;        ///< From those to the state's, with the grid's bias.
};

/// Sets up `kLanes` edges from `first` on. If none crosses a row, as in most of a shape that
/// threads draw in strips, it finds only that and returns false. It raises `upright_rows` to the
/// rows of those that are upright.
HWY_INLINE bool set_up(const FrameLanes& frame, const EdgeTable edges, std::size_t first,
                       Ints& upright_rows) {
  const auto load = [&](const FixedPoint* corners) HWY_ATTR {
    std::array<Ints, 2> both;
    hn::LoadInterleaved2(kInts, &corners[first].x.raw, both[0], both[1]);
    return both;
  };
  const auto store = [&, slot = EdgeTable::slot_of(first)](EdgeTable::Field field, Ints values)
                         HWY_ATTR { hn::Store(values, kInts, edges[field] + slot); };
  const auto [from_x, from_y] = load(edges.from);
  const auto [to_x, to_y] = load(edges.to);

  const auto biased = [&](Ints y) HWY_ATTR {
    return hn::Clamp(y, frame.top, frame.bottom) + frame.biased_y;
  };
  const auto row_of = [](Ints y) HWY_ATTR {
    const Ints pixel = hn::ShiftRight<16>(y);
    return hn::ShiftLeft<4>(pixel) - pixel + multiply_high_half(y, kSampleRows);
  };
  const Ints from_row = row_of(biased(from_y));
  const Ints to_row = row_of(biased(to_y));
  store(EdgeTable::top, hn::Min(from_row, to_row));
  store(EdgeTable::descent, to_row - from_row);
  if (hn::AllTrue(kInts, from_row == to_row)) return false;

  const Ints upper = biased(hn::Min(from_y, to_y));
  const Ints phase = multiply_high_half(upper, kSampleRows);
  store(EdgeTable::phase, phase);
  const Ints rows = hn::Abs(to_row - from_row);
  const Ints run = hn::Abs(to_x - from_x);
  const Floats gain = to_floats(to_x - from_x) / to_floats(to_y - from_y) * floats(kSampleColumns);
  const Ints first_y = (upper & ints(~0xFFFF)) +
                       multiply_add_halves(phase, ints(kFineGrid.y.step)) +
                       (ints(kFineGrid.y.first + kFineGrid.y.bias()) - frame.biased_y);
  // Six roundings to float err by less than `run >> 17`, and each step down by a half. An upright
  // edge has no error, and no ceiling to allow for.
  const IntMask is_upright = from_x == to_x;
  upright_rows = hn::Max(upright_rows, hn::IfThenElseZero(is_upright, rows));
  const Ints error = hn::IfThenZeroElse(
      is_upright, ints(4) + hn::ShiftRight<17>(run) + multiply_high_half(rows, 0x10000 / 30 + 1));
  const Ints lead = hn::IfThenZeroElse(is_upright, error + ints(kSampleColumns));
  const Ints x = from_x + frame.biased_x;
  store(EdgeTable::start,
        hn::ShiftLeft<4>(x) + x + lead + nearest_ints(gain * to_floats(first_y - from_y)));
  store(EdgeTable::gain, hn::BitCast(kInts, gain));
  store(EdgeTable::step, nearest_ints(gain * floats(Fixed::kOne)));

  const IntMask is_outside =
      hn::Or(hn::Min(from_x, to_x) < frame.left, hn::Max(from_x, to_x) > frame.right);
  const IntMask is_long =
      hn::Or(hn::Or(run > ints(kWidestEdge), hn::AndNot(is_upright, rows > ints(kMostRows))),
             hn::ShiftRight<1>(hn::Max(from_y, to_y)) - hn::ShiftRight<1>(hn::Min(from_y, to_y)) >
                 ints(1 << 29));
  const IntMask is_flat = hn::RebindMask(kInts, hn::Abs(gain) > floats(kFlattest * kSampleColumns));
  const Ints too_high = lead + error;
  store(EdgeTable::too_high,
        too_high | hn::VecFromMask(kInts, hn::Or(is_outside, hn::Or(is_long, is_flat))));
  return true;
}

/// Writes the crossings of one edge, and may spoil the 30 entries after them.
class EdgeWalk {
 public:
  HWY_INLINE EdgeWalk(const Frame& frame, const EdgeTable& edges, std::size_t slot)
      : frame_(frame), edges_(edges), slot_(slot) {}

  /// For its rows, which go from `top` up to `bottom`, into `out[0]` on. `fields` are the table's.
  HWY_INLINE void write(const std::int32_t* fields, int top, int bottom, std::uint16_t* out) const {
    const auto field = [&](EdgeTable::Field which) {
      return fields[slot_ + which * EdgeTable::kBlock];
    };
    if (HWY_TARGET == HWY_SCALAR || field(EdgeTable::too_high) < 0) [[unlikely]]
      return divide(*this, top, bottom, out);
    estimate({field(EdgeTable::start), std::bit_cast<float>(field(EdgeTable::gain)),
              field(EdgeTable::step), static_cast<std::uint32_t>(field(EdgeTable::too_high)),
              static_cast<std::uint32_t>(field(EdgeTable::phase))},
             top, bottom, out);
  }

  /// The same for an edge that is not in the table.
  HWY_INLINE void write_line(int top, int bottom, std::uint16_t* out) const {
    divide(*this, top, bottom, out);
  }

 private:
  ExactLine line() const {
    const std::size_t edge = EdgeTable::edge_of(slot_);
    return ExactLine::of({edges_.from[edge], edges_.to[edge]}, frame_.shift_x, frame_.shift_y);
  }

  /// For an edge that is long, all but level, or leaves the bounds: takes it in simple parts.
  HWY_NOINLINE static void divide(EdgeWalk walk, int top, int bottom, std::uint16_t* out) {
    const Frame& frame = walk.frame_;
    const ExactLine line = walk.line();
    const std::uint16_t first = frame.exact_crossing(line, top);
    const std::uint16_t last = frame.exact_crossing(line, bottom - 1);
    if (first == last) {
      for (int row = top; row < bottom; row += kRecordLanes)
        Record::all(first).store(out + (row - top));
    } else if (HWY_TARGET != HWY_SCALAR && std::min(first, last) > Frame::crossing_at(frame.left) &&
               std::max(first, last) < Frame::crossing_at(frame.right) &&
               std::abs(line.slope) <= kFlattest) {
      constexpr int kRows = 32 * kSampleRows;
      for (int row = top; row < bottom; row += kRows)
        walk.estimate(in_doubles(line, row, kRows), row, std::min(row + kRows, bottom),
                      out + (row - top));
    } else {
      const int half = (bottom - top) / 2;
      divide(walk, top, top + half, out);
      divide(walk, top + half, bottom, out + half);
    }
  }

  /// Only the lanes' floats err, by less than an eighth of the slope, and each step down by a half.
  static Estimate in_doubles(const ExactLine& line, int top, int rows) {
    const int error = 3 + static_cast<int>(std::abs(line.slope)) / 8 + rows / 30;
    const double gain = kSampleColumns * line.slope;
    const double x = line.estimate_x(kFineGrid.y.sample(top)) + kFineGrid.x.bias() + 1;
    return {static_cast<std::int32_t>(static_cast<std::int64_t>(kSampleColumns * x) + error),
            static_cast<float>(gain), static_cast<std::int32_t>(std::lrint(gain * Fixed::kOne)),
            kSampleColumns + 2U * error, static_cast<std::uint32_t>(top) % kSampleRows};
  }

#if HWY_TARGET == HWY_SCALAR
  void estimate(const Estimate& /*how*/, int /*top*/, int /*bottom*/,
                std::uint16_t* /*out*/) const {}
#else
  /// How far below the first of 16 sample rows each one lies, by the phase of that first. The even
  /// rows come first, then the odd ones.
  alignas(64) static constexpr auto kDescents = [] {
    std::array<std::array<float, kRecordLanes>, kSampleRows> descents{};
    for (int first = 0; first < kSampleRows; ++first) {
      for (int i = 0; i < kRecordLanes; ++i) {
        descents[first][i / 2 + i % 2 * kRecordLanes / 2] =
            static_cast<float>(kFineGrid.y.sample(first + i) - kFineGrid.y.sample(first));
      }
    }
    return descents;
  }();

  HWY_INLINE void estimate(const Estimate& how, int top, int bottom, std::uint16_t* out) const {
    constexpr hn::Repartition<std::int32_t, decltype(kPart)> kWide;
    constexpr hn::Repartition<float, decltype(kPart)> kReal;
    const auto estimates = [&](int lane) HWY_ATTR {
      const auto runs = hn::Load(kReal, &kDescents[how.phase][lane]) * hn::Set(kReal, how.gain);
      return hn::Set(kWide, how.start) + nearest_ints(runs);
    };
    decltype(hn::Zero(kWide)) even[kParts], odd[kParts];
    for (int i = 0; i < kParts; ++i) {
      even[i] = estimates(i * kPartLanes / 2);
      odd[i] = estimates(i * kPartLanes / 2 + kRecordLanes / 2);
    }
    const auto step = hn::Set(kWide, how.step);
    const Part too_high =
        hn::BitCast(kPart, hn::Set(kWide, static_cast<std::int32_t>(how.too_high)));
    const auto parts = [&](auto wide) HWY_ATTR { return hn::BitCast(kPart, wide); };

    // Two rows at a time, since most edges have one or two and a loop would be mispredicted.
    int row = top;
    do {
      Record least = Record::all(0xFFFF);
      for (std::uint16_t* const record : {out, out + kSampleRows}) {
        for (int i = 0; i < kParts; ++i) {
          hn::StoreU(hn::OddEven(parts(odd[i]), parts(hn::ShiftRight<16>(even[i]))), kPart,
                     record + i * kPartLanes);
          least.parts[i] = hn::Min(least[i], hn::Min(parts(even[i]), parts(odd[i])));
          even[i] += step;
          odd[i] += step;
        }
      }
      // The bottom halves of two lanes in each of the two rows.
      const Record is_sure = Record::of([&](int i) HWY_ATTR {
        return hn::VecFromMask(kPart, hn::Min(least[i], too_high) == too_high);
      });
      if (const unsigned doubtful = is_sure.lanes_not_set(); doubtful != 0) [[unlikely]]
        settle(*this, doubtful, row, out);
      out += 2 * kSampleRows;
    } while ((row += 2 * kSampleRows) < bottom);
  }

  HWY_NOINLINE static void settle(EdgeWalk walk, unsigned doubtful, int row, std::uint16_t* out) {
    const ExactLine exact = walk.line();
    for (doubtful &= 0x11111111; doubtful != 0; doubtful &= doubtful - 1) {
      const int first = std::countr_zero(doubtful) / 2;
      for (const int lane : {first, first + 1, first + kSampleRows, first + kSampleRows + 1})
        out[lane] = walk.frame_.exact_crossing(exact, row + lane);
    }
  }
#endif

  const Frame& frame_;
  const EdgeTable& edges_;
  std::size_t slot_;
};

/// Pairs each corner with the one before it in its contour.
HWY_INLINE EdgeTable lay_out_edges(const Outline& outline, State& state) {
  const std::size_t count = outline.corners.size();
  const std::size_t stride = cell_ceil(static_cast<int>(count) + 1);
  FixedPoint* const from = state.corners.reserve(2 * stride);
  const EdgeTable edges{from, from + stride, state.edge_fields.reserve(EdgeTable::kFields * stride),
                        count};
  std::memcpy(from + 1, outline.corners.data(), outline.corners.size_bytes());
  std::memcpy(from + stride, outline.corners.data(), outline.corners.size_bytes());
  for (std::uint32_t start = 0; const std::uint32_t end : outline.ends)
    from[std::exchange(start, end)] = outline.corners[end - 1];
  return edges;
}

}  // namespace

bool find_crossings(const Outline& outline, State& state) {
  const Frame frame(state);
  const EdgeTable edges = state.edges = lay_out_edges(outline, state);
  const FrameLanes lanes(frame);

  // Falling edges fill a list from its front, and rising ones from its back, so that both come from
  // the top down. Which way an edge goes is as good as random, so neither is a branch.
  std::uint32_t* const first = state.slots.reserve(edges.count);
  std::uint32_t* const last = first + edges.count;
  std::uint32_t* falling = first;
  std::uint32_t* rising = last;
  std::int64_t fall = 0;  // The sample rows of the falling edges, and so of the rising ones too.
  Ints upright_rows = ints(0);
  for (std::size_t some = 0; some < edges.count; some += kLanes) {
    if (!set_up(lanes, edges, some, upright_rows)) continue;
    std::size_t slot = EdgeTable::slot_of(some);
    for (const std::size_t end = slot + std::min<std::size_t>(kLanes, edges.count - some);
         slot < end; ++slot) {
      const std::int64_t descent = edges[EdgeTable::descent][slot];
      *falling = rising[-1] = static_cast<std::uint32_t>(slot);
      const std::int64_t falls = -descent >> 63;
      fall += descent & falls;
      falling -= falls;
      rising += descent >> 63;
    }
  }
  constexpr std::int64_t kMostCrossings = 1 << 20;
  if (2 * fall > kMostCrossings && state.bounds.height() > 1) return false;
  state.may_be_steady =
      !hn::AllTrue(kInts, upright_rows < ints(OutlineRasterizer::kFewestSteadyRows * kSampleRows));

  // The heavy edges lie in the middle of the list.
  const auto is_light = [&](std::uint32_t slot) {
    return EdgeTable::edge_of(slot) < outline.light_corners();
  };
  const bool has_heavy = outline.heavy_contours > 0;
  std::uint32_t* const heavy = has_heavy ? std::partition_point(first, falling, is_light) : falling;
  std::uint32_t* const light =
      has_heavy ? std::partition_point(rising, last, std::not_fn(is_light)) : rising;
  const std::array<std::span<const std::uint32_t>, kChainKinds> lists{
      {{first, heavy}, {light, last}, {heavy, falling}, {rising, light}}};

  // A record with no crossings lies before and after each chain.
  std::uint16_t* const all = state.crossings.reserve(2 * fall + (edges.count + 2) * kRecordLanes);
  Chain* const chains = state.chains.reserve(edges.count + 1);
  std::size_t at = 0;
  Chain* next = chains;
  HWY_UNROLL(1)
  for (int kind = 0; kind < kChainKinds; ++kind) {
    int bottom = -1;
    for (const std::size_t slot : lists[kind]) {
      const int top = edges[EdgeTable::top][slot];
      const std::size_t starts_chain = top != bottom ? 1 : 0;
      const int rows = std::abs(edges[EdgeTable::descent][slot]);
      bottom = top + rows;
      at += starts_chain * kRecordLanes;
      next->top = top;
      next->start = static_cast<std::uint32_t>(at);
      next += starts_chain;
      next[-1].bottom = bottom;
      EdgeWalk(frame, state.edges, slot).write(edges.fields, top, bottom, all + at);
      at += rows;
    }
    state.chain_ends[kind] = static_cast<int>(next - chains);
  }
  const Record none = Record::all(kNoCrossing);
  for (const Chain& chain : std::span(chains, next)) none.store(all + chain.start - kRecordLanes);
  none.store(all + at);
  return true;
}

void cross_sides(const Trapezoid& trapezoid, const State& state, int top, int bottom,
                 std::uint16_t* left, std::uint16_t* right) {
  const Frame frame(state);
  for (const auto& [side, out] :
       {std::pair(&trapezoid.left, left), std::pair(&trapezoid.right, right)}) {
    const EdgeTable alone{&side->a, &side->b};
    EdgeWalk(frame, alone, 0).write_line(top, bottom, out);
    std::fill_n(out + (bottom - top), 2 * kRecordLanes, kNoCrossing);
  }
  for (int row = 0; row < bottom - top; row += kRecordLanes) {
    Record lesser = Record::load(left + row);
    Record greater = Record::load(right + row);
    order(lesser, greater);
    greater.store(right + row);
  }
}

}  // namespace trapeze::rasterizer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::rasterizer {

TRAPEZE_KERNEL(find_crossings);
TRAPEZE_KERNEL(cross_sides);

void cross_sides(const Trapezoid& trapezoid, const OutlineRasterizer::State& state, int top,
                 int bottom, std::uint16_t* left, std::uint16_t* right) {
  TRAPEZE_DISPATCH(cross_sides)(trapezoid, state, top, bottom, left, right);
}

bool find_crossings(const Outline& outline, OutlineRasterizer::State& state) {
  return TRAPEZE_DISPATCH(find_crossings)(outline, state);
}

}  // namespace trapeze::rasterizer
#endif
