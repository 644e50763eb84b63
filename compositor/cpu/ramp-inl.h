// A ramp's values for a vector of pixels.

#if defined(TRAPEZE_RAMP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_RAMP_INL_H
#undef TRAPEZE_RAMP_INL_H
#else
#define TRAPEZE_RAMP_INL_H
#endif

#include "ramp.h"

#include <rasterizer/lanes-inl.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// Whether a ramp's magnitude stays below `bound` in all the cells that kernels visit for `area`.
HWY_INLINE bool stays_below(const compositor::Ramp& ramp, const Box& area, std::int64_t bound) {
  return ramp.peak({rasterizer::cell_floor(area.left), area.top,
                    rasterizer::cell_ceil(area.right) + rasterizer::kCell, area.bottom}) < bound;
}

/// Gives the low 32 bits of `Ramp::at`, exactly: the 16 bits that it drops are summed apart.
class RampLanes {
 public:
  HWY_INLINE explicit RampLanes(const compositor::Ramp& ramp)
      : kept_(lane_numbers() * ints(static_cast<std::int32_t>(ramp.per_x >> 16))),
        dropped_(lane_numbers() * ints(static_cast<std::int32_t>(ramp.per_x & 0xFFFF))),
        ramp_(ramp) {}

  HWY_INLINE void seek_row(int y) { row_ = ramp_.origin + ramp_.per_y * y; }

  HWY_INLINE Ints at(int x) const {
    const std::int64_t first = row_ + ramp_.per_x * x;
    return ints(static_cast<std::int32_t>(first >> 16)) + kept_ +
           hn::ShiftRight<16>(ints(static_cast<std::int32_t>(first & 0xFFFF)) + dropped_);
  }

 private:
  Ints kept_;
  Ints dropped_;
  compositor::Ramp ramp_;
  std::int64_t row_ = 0;
};

/// The vector whose lanes are `value(x)`, `value(x + 1)` and so on, worked out one at a time.
template <typename Value>
HWY_INLINE Ints lane_by_lane(int x, Value value) {
  alignas(64) std::int32_t lanes[kLanes];
  for (int i = 0; i < kLanes; ++i) lanes[i] = value(x + i);
  return hn::Load(kInts, lanes);
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
