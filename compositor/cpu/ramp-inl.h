// A ramp's values for a vector of pixels.

#if defined(TRAPEZE_RAMP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_RAMP_INL_H
#undef TRAPEZE_RAMP_INL_H
#else
#define TRAPEZE_RAMP_INL_H
#endif

#include "ramp.h"

#include <algorithm>
#include <limits>

#include <rasterizer/lanes-inl.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// Whether a ramp's magnitude stays below `bound` in all the cells that kernels visit for `area`.
HWY_INLINE bool stays_below(const compositor::Ramp& ramp, const Box& area, std::int64_t bound) {
  return ramp.peak({rasterizer::cell_floor(area.left), area.top,
                    rasterizer::cell_ceil(area.right) + rasterizer::kCell, area.bottom}) < bound;
}

/// `compositor::kNowhere`, in a lane.
inline constexpr std::int32_t kNowhereLane = std::numeric_limits<std::int32_t>::min();
inline constexpr std::int32_t kLargestLane = std::numeric_limits<std::int32_t>::max();

/// The nearest lane to a value.
inline std::int32_t to_lane(std::int64_t value) {
  if (value == compositor::kNowhere) return kNowhereLane;
  return static_cast<std::int32_t>(std::clamp<std::int64_t>(value, -kLargestLane, kLargestLane));
}

/// The vector whose lanes are `value(x)`, `value(x + 1)` and so on, worked out one at a time.
template <typename Value>
HWY_INLINE Ints lane_by_lane(int x, Value value) {
  alignas(64) std::int32_t lanes[kLanes];
  for (int i = 0; i < kLanes; ++i) lanes[i] = value(x + i);
  return hn::Load(kInts, lanes);
}

/// For a ramp with no perspective that fits a lane. The 16 bits that `Ramp::at` drops are summed
/// apart, so it is exact.
class AffineRamp {
 public:
  HWY_INLINE explicit AffineRamp(const compositor::Ramp& ramp)
      : kept_(lane_numbers() * ints(static_cast<std::int32_t>(ramp.form.per_x >> 16))),
        dropped_(lane_numbers() * ints(static_cast<std::int32_t>(ramp.form.per_x & 0xFFFF))),
        form_(ramp.form) {}

  HWY_INLINE void seek_row(int y) { row_ = form_.at(0, y); }

  HWY_INLINE Ints at(int x) const {
    const std::int64_t first = row_ + form_.per_x * x;
    return ints(static_cast<std::int32_t>(first >> 16)) + kept_ +
           hn::ShiftRight<16>(ints(static_cast<std::int32_t>(first & 0xFFFF)) + dropped_);
  }

 private:
  Ints kept_;
  Ints dropped_;
  compositor::LinearForm form_;
  std::int64_t row_ = 0;
};

/// For any ramp, with values kept to the range of a lane.
class AnyRamp {
 public:
  explicit AnyRamp(const compositor::Ramp& ramp) : ramp_(ramp) {}
  void seek_row(int y) { y_ = y; }
  HWY_INLINE Ints at(int x) const {
    return lane_by_lane(x, [&](int column) { return to_lane(ramp_.at(column, y_)); });
  }

 protected:
  const compositor::Ramp& ramp_;
  int y_ = 0;
};

/// For a ramp with perspective that fits a lane. Doubles hold both of its forms exactly, so their
/// quotient decides the rounding unless it is all but a tie.
class PerspectiveRamp : public AnyRamp {
 public:
  using AnyRamp::AnyRamp;

  HWY_INLINE Ints at(int x) const {
    if (!ramp_.has_perspective) return AnyRamp::at(x);
    const hn::CappedTag<double, kLanes> doubles;
    const hn::Rebind<std::int32_t, decltype(doubles)> halves;
    const auto values = [&](const compositor::LinearForm& form, int from) HWY_ATTR {
      return hn::Set(doubles, static_cast<double>(form.at(from, y_))) +
             hn::Iota(doubles, 0) * hn::Set(doubles, static_cast<double>(form.per_x));
    };
    alignas(64) std::int32_t lanes[kLanes];
    for (int i = 0; i < kLanes; i += static_cast<int>(hn::Lanes(doubles))) {
      const auto quotient =
          values(ramp_.form, x + i) * hn::Set(doubles, 0x1p16) / values(ramp_.divisor, x + i);
      const auto nearest = hn::Round(quotient);
      if (!hn::AllTrue(doubles, hn::Abs(quotient - nearest) < hn::Set(doubles, 0.5 - 0x1p-16))) {
        return AnyRamp::at(x);
      }
      hn::Store(hn::DemoteTo(halves, nearest), halves, lanes + i);
    }
    return hn::Load(kInts, lanes);
  }
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
