// Where a vector of the target's pixels falls in an image.

#if defined(TRAPEZE_POSITIONS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_POSITIONS_INL_H
#undef TRAPEZE_POSITIONS_INL_H
#else
#define TRAPEZE_POSITIONS_INL_H
#endif

#include "cpu/ramp-inl.h"
#include "cpu/task.h"

#include <cstdlib>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// One axis of an image, and what lies beyond its ends.
struct ImageAxis {
  int size;
  Extend extend;

  /// The pixel that shows at `index`. Where none does, that is the raster's transparent border.
  HWY_INLINE Ints fold(Ints index) const {
    if (extend == Extend::none) return hn::Clamp(index, ints(-1), ints(size));
    if (extend == Extend::pad) return hn::Clamp(index, ints(0), ints(size - 1));
    const int period = extend == Extend::repeat ? size : 2 * size;
    // Half a pixel keeps the quotient further from a tie than a float can err.
    const float reciprocal = 1 / static_cast<float>(period);
    const Ints turns = nearest_ints(
        hn::MulAdd(to_floats(index), floats(reciprocal), floats(0.5F * reciprocal - 0.5F)));
    const Ints phase = index - turns * ints(period);
    return extend == Extend::repeat ? phase : hn::Min(phase, ints(period - 1) - phase);
  }

  /// The same for `index` and the one after.
  HWY_INLINE std::array<Ints, 2> fold_two(Ints index, bool has_wide_border = false) const {
    // The border is wide enough for both, so they stay neighbours.
    if (extend == Extend::none && has_wide_border) {
      const Ints first = hn::Clamp(index, ints(-2), ints(size));
      return {first, first + ints(1)};
    }
    const Ints first = fold(index);
    if (extend != Extend::repeat) return {first, fold(index + ints(1))};
    return {first, hn::IfThenZeroElse(first == ints(size - 1), first + ints(1))};
  }

  HWY_INLINE int fold(int index) const {
    return index >= 0 && index < size ? index : hn::GetLane(fold(ints(index)));
  }

  /// A 16.16 position that fits a lane and shows the same as `position`.
  std::int32_t narrow(std::int64_t position) const {
    if (extend >= Extend::repeat && position != compositor::kNowhere) {
      const std::int64_t half_period = std::int64_t{size} << 16;
      position %= 2 * half_period;
      if (std::abs(position) > half_period) position -= (position > 0 ? 2 : -2) * half_period;
    }
    return to_lane(position);
  }
};

/// Positions in an image, in 16.16 fixed point.
struct Positions {
  Ints u;
  Ints v;
};

template <typename Ramps>
class NearPositions {
 public:
  static constexpr bool kHasGaps = false;

  static bool applies(const compositor::cpu::Input& input, const Box& area) {
    return stays_below(input.placement->u, area, kLargestLane) &&
           stays_below(input.placement->v, area, kLargestLane);
  }

  HWY_INLINE explicit NearPositions(const compositor::cpu::Input& input)
      : u_(input.placement->u), v_(input.placement->v) {}

  template <typename Walk>
  struct Both {
    HWY_INLINE Positions operator()() { return {us(), vs()}; }

    Walk us, vs;
  };

  template <typename Places>
  HWY_INLINE auto walk(Places places) const {
    using Walk = decltype(HWY_NAMESPACE::walk(u_, places));
    return Both<Walk>{HWY_NAMESPACE::walk(u_, places), HWY_NAMESPACE::walk(v_, places)};
  }

 private:
  Ramps u_, v_;
};

/// Positions too far out for 32-bit lanes, or behind the eye.
class AnyPositions {
 public:
  static constexpr bool kHasGaps = true;

  explicit AnyPositions(const compositor::cpu::Input& input)
      : placement_(*input.placement),
        across_{input.image->size().width, input.operand.extend_x},
        down_{input.image->size().height, input.operand.extend_y} {}

  HWY_INLINE Positions at(Ints places) const {
    return {
        lane_by_lane(places, [&](int x, int y) { return across_.narrow(placement_.u.at(x, y)); }),
        lane_by_lane(places, [&](int x, int y) { return down_.narrow(placement_.v.at(x, y)); })};
  }

 private:
  const compositor::Placement& placement_;
  ImageAxis across_;
  ImageAxis down_;
};

/// Nothing, in the lanes that are behind the eye.
template <typename PositionLanes>
HWY_INLINE Words where_seen(const Positions& positions, Words pixels) {
  if constexpr (!PositionLanes::kHasGaps) return pixels;
  return as_words(
      hn::IfThenZeroElse(hn::Min(positions.u, positions.v) == ints(kNowhereLane), as_ints(pixels)));
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
