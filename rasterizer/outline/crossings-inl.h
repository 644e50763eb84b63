// Where an edge crosses each sample row.
//
// A crossing is `17 · (ceil(x) + bias) >> 16`. Lanes estimate the 32 bits before that shift, a
// little too high by a known bound. The estimate's top half is then exact unless its bottom half is
// below that bound. About one lane in a thousand is, and integers settle those.

#if defined(TRAPEZE_CROSSINGS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_CROSSINGS_INL_H
#undef TRAPEZE_CROSSINGS_INL_H
#else
#define TRAPEZE_CROSSINGS_INL_H
#endif

#include "outline/record-inl.h"

#include <rasterizer/line.h>
#include <rasterizer/outline_rasterizer.h>

#include <algorithm>
#include <cmath>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// Writes crossings into arrays that have an entry for each sample row. It may spoil the 16 entries
/// after those that it is asked for, so a chain is written from the top down.
class CrossingFinder {
 public:
  explicit CrossingFinder(const rasterizer::OutlineRasterizer::State& state)
      : shift_x_(state.offset.x.raw - std::int64_t{state.origin} * Fixed::kOne),
        shift_y_(state.offset.y.raw - std::int64_t{state.bounds.top} * Fixed::kOne),
        left_(Fixed::whole(state.bounds.left - state.origin).raw),
        right_(Fixed::whole(state.bounds.right - state.origin).raw) {}

  /// For the rows from `top` up to `bottom`, into `out[0]` onwards. An edge beyond a side of the
  /// bounds counts as if it ran along that side.
  HWY_INLINE void find(FixedPoint from, FixedPoint to, int top, int bottom,
                       std::uint16_t* out) const {
    const std::int64_t from_x = from.x.raw + shift_x_;
    const std::int64_t to_x = to.x.raw + shift_x_;
    if (from_x == to_x)
      return fill(crossing_of(std::clamp(from_x, left_, right_)), bottom - top, out);
    const auto dx = static_cast<double>(to_x - from_x);
    const double slope = dx / static_cast<double>(std::int64_t{to.y.raw} - from.y.raw);
    const bool is_inside = std::min(from_x, to_x) >= left_ && std::max(from_x, to_x) <= right_;
    if (is_inside && std::abs(slope) <= kFlattest) [[likely]]
      return estimate(from, to, slope, top, bottom, out);
    divide(from, to, top, bottom, out);
  }

 private:
  /// Up to this slope, the crossings of one record are less than 2^31 apart.
  static constexpr double kFlattest = HWY_TARGET == HWY_SCALAR ? -1 : 1024;

  static std::uint16_t crossing_of(std::int64_t x) {
    return static_cast<std::uint16_t>(kFineGrid.x.index_of(x));
  }

  HWY_INLINE static void fill(std::uint16_t crossing, int count, std::uint16_t* out) {
    const Record record = Record::all(crossing);
    for (const std::uint16_t* end = out + count; out < end; out += kRecordLanes) record.store(out);
  }

  rasterizer::ExactLine line_through(FixedPoint from, FixedPoint to) const {
    return rasterizer::ExactLine::of({from, to}, shift_x_, shift_y_);
  }

  std::uint16_t exact(const rasterizer::ExactLine& line, int row) const {
    return crossing_of(line.ceil_x(kFineGrid.y.sample(row), left_, right_));
  }

  /// For an edge that leaves the bounds or is all but level: halves it until each part is simple.
  HWY_NOINLINE void divide(FixedPoint from, FixedPoint to, int top, int bottom,
                           std::uint16_t* out) const {
    const rasterizer::ExactLine line = line_through(from, to);
    const std::uint16_t first = exact(line, top);
    const std::uint16_t last = exact(line, bottom - 1);
    if (first == last) return fill(first, bottom - top, out);
    if (std::min(first, last) > crossing_of(left_) && std::max(first, last) < crossing_of(right_) &&
        std::abs(line.slope) <= kFlattest) {
      return estimate(from, to, line.slope, top, bottom, out);
    }
    const int half = (bottom - top) / 2;
    divide(from, to, top, top + half, out);
    divide(from, to, top + half, bottom, out + half);
  }

#if HWY_TARGET == HWY_SCALAR
  void estimate(FixedPoint, FixedPoint, double, int, int, std::uint16_t*) const {}
#else
  /// How far below the first of 16 sample rows each one lies, by the place of that first in its
  /// pixel. The even rows come first, then the odd ones.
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

  HWY_INLINE void estimate(FixedPoint from, FixedPoint to, double slope, int top, int bottom,
                           std::uint16_t* out) const {
    constexpr hn::Repartition<std::int32_t, decltype(kPart)> kWide;
    constexpr hn::Repartition<float, decltype(kPart)> kReal;
    // The lanes' floats err by less than an eighth of the slope, and each step down by a half.
    const int error = 3 + static_cast<int>(std::abs(slope)) / 8 + ((bottom - top) >> 4);
    const int too_high = kSampleColumns + 2 * error;
    const double gain = kSampleColumns * slope;
    const std::int64_t descent = kFineGrid.y.sample(top) - (from.y.raw + shift_y_);
    const auto start = static_cast<std::int32_t>(
        static_cast<std::int64_t>(gain * static_cast<double>(descent)) +
        kSampleColumns * (from.x.raw + shift_x_ + kFineGrid.x.bias() + 1) + error);

    const float* descents = kDescents[static_cast<unsigned>(top) % kSampleRows].data();
    const auto estimates = [&](int lane) HWY_ATTR {
      const auto runs = hn::Load(kReal, descents + lane) * hn::Set(kReal, static_cast<float>(gain));
      return hn::Set(kWide, start) + nearest_ints(runs);
    };
    decltype(hn::Zero(kWide)) even[kParts], odd[kParts];
    for (int i = 0; i < kParts; ++i) {
      even[i] = estimates(i * kPartLanes / 2);
      odd[i] = estimates(i * kPartLanes / 2 + kRecordLanes / 2);
    }
    const auto step = hn::Set(kWide, static_cast<std::int32_t>(std::lrint(gain * Fixed::kOne)));
    const Part surely = hn::Set(kPart, static_cast<std::uint16_t>(too_high));

    for (int row = top; row < bottom; row += kSampleRows, out += kSampleRows) {
      const auto halves = [](auto of_odd, auto of_even) HWY_ATTR {
        return hn::OddEven(hn::BitCast(kPart, of_odd), hn::BitCast(kPart, of_even));
      };
      Record::of([&](int i) HWY_ATTR {
        return halves(odd[i], hn::ShiftRightBytes<2>(kWide, even[i]));
      }).store(out);
      const Record is_sure = Record::of([&](int i) HWY_ATTR {
        const Part fraction = halves(hn::ShiftLeft<16>(odd[i]), even[i]);
        return hn::VecFromMask(kPart, hn::Min(fraction, surely) == surely);
      });
      if (!is_sure.is_all_set()) [[unlikely]] {
        std::array<std::uint16_t, kRecordLanes> lanes;
        is_sure.store(lanes.data());
        settle(from, to, row, lanes, out);
      }
      for (int i = 0; i < kParts; ++i) {
        even[i] += step;
        odd[i] += step;
      }
    }
  }

  HWY_NOINLINE void settle(FixedPoint from, FixedPoint to, int row,
                           const std::array<std::uint16_t, kRecordLanes>& is_sure,
                           std::uint16_t* out) const {
    const rasterizer::ExactLine line = line_through(from, to);
    for (int i = 0; i < kSampleRows; ++i) {
      if (is_sure[i] == 0) out[i] = exact(line, row + i);
    }
  }
#endif

  std::int64_t shift_x_;  ///< From an outline's coordinates to those of the rows and columns.
  std::int64_t shift_y_;
  std::int64_t left_;
  std::int64_t right_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
