// Samplers for gradients, after the definition in gradient.h. Each kind of lanes finds the offsets
// of pixels, with `find(places, count, offsets)`, and then `GradientColors` replaces those.

#if defined(TRAPEZE_GRADIENT_SAMPLER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_GRADIENT_SAMPLER_INL_H
#undef TRAPEZE_GRADIENT_SAMPLER_INL_H
#else
#define TRAPEZE_GRADIENT_SAMPLER_INL_H
#endif

#include "cpu/gradient_colors-inl.h"
#include "cpu/ramp-inl.h"
#include "gradient.h"

#include <algorithm>
#include <utility>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

template <typename Ramps>
class LinearLanes {
 public:
  static constexpr bool kHasGaps = false;

  static bool applies(const compositor::LinearOffsets& offsets, const Box& area) {
    return stays_below(offsets.ramp, area, 1 << 30);
  }

  HWY_INLINE LinearLanes(const compositor::LinearOffsets& offsets, const Box& /*area*/)
      : ramp_(offsets.ramp),
        is_level_(!offsets.ramp.has_perspective && offsets.ramp.form.per_x == 0) {}

  /// Whether each row has one offset.
  bool is_level() const { return is_level_; }

  template <typename Places>
  HWY_INLINE void find(Places places, int count, std::uint32_t* offsets) const {
    auto next = walk(ramp_, places);
    int i = 0;
    if constexpr (std::is_same_v<decltype(next), AffineRamp::Steps>) {
      for (; i < count && places.width >= 8 * kLanes; next.start_next_row()) {
        HWY_UNROLL(2)
        for (const int end = i + places.width; i < end; i += kLanes)
          hn::StoreU(as_words(next.next_in_row()), kWords, offsets + i);
      }
    }
    for (; i < count; i += kLanes) hn::StoreU(as_words(next()), kWords, offsets + i);
  }

 private:
  Ramps ramp_;
  bool is_level_;
};

template <typename Ramps, bool kCone>
class RadialLanes {
 public:
  static constexpr bool kHasGaps = kCone;

  static bool applies(const compositor::RadialOffsets& offsets, const Box& area) {
    using enum compositor::RadialOffsets::Kind;
    return offsets.kind == (kCone ? cone : nested) && stays_below(offsets.middle, area, 1 << 30) &&
           stays_below(offsets.u, area, kLargest) && stays_below(offsets.v, area, kLargest);
  }

  HWY_INLINE RadialLanes(const compositor::RadialOffsets& offsets, const Box& area)
      : middle_(offsets.middle),
        u_(offsets.u),
        v_(offsets.v),
        lowest_(to_lane(offsets.lowest)),
        highest_(to_lane(offsets.highest)),
        is_concentric_(offsets.middle.form.per_x == 0 && offsets.middle.form.per_y == 0),
        grows_(offsets.grows),
        refines_(!stays_below(offsets.u, area, kLargestForFloats) ||
                 !stays_below(offsets.v, area, kLargestForFloats)) {}

  template <typename Places>
  HWY_INLINE void find(Places places, int count, std::uint32_t* offsets) const {
    auto middles = walk(middle_, places);
    auto us = walk(u_, places);
    auto vs = walk(v_, places);
    if (!HWY_NATIVE_FMA || !std::is_same_v<Ramps, AffineRamp> || kCone || refines_ || !grows_) {
      for (int i = 0; i < count; i += kLanes)
        hn::StoreU(as_words(offset_of(middles(), us(), vs())), kWords, offsets + i);
      return;
    }
    // Each turn finishes the root that the one before began, and so does not wait for its own.
    const auto add_roots = [&](auto next_middle) HWY_ATTR {
      Hypotenuse begun(us(), vs());
      for (int i = 0; i < count; i += kLanes) {
        const Hypotenuse root = std::exchange(begun, Hypotenuse(us(), vs()));
        hn::StoreU(as_words(next_middle() + root.rounded_down()), kWords, offsets + i);
      }
    };
    if (!is_concentric_) return add_roots(middles);
    add_roots([middle = middles()]() HWY_ATTR { return middle; });
  }

 private:
  // Up to the first, a float's root is within half a unit. Up to the second, its error leaves a
  // remainder that 32 bits hold.
  static constexpr std::int64_t kLargestForFloats = 1 << 21;
  static constexpr std::int64_t kLargest = 1 << 25;

  /// For the usual case, with none of the slow 32-bit products.
  struct Hypotenuse {
    HWY_INLINE Hypotenuse(Ints whole_u, Ints whole_v)
        : u(to_floats(whole_u)), v(to_floats(whole_v)), rough(hn::Sqrt(hn::MulAdd(u, u, v * v))) {}

    /// The remainder is `(u - guess) (u + guess) + v²`. Both of its parts here are whole numbers
    /// below 2^24, so a fused multiply-add finds each exactly.
    HWY_INLINE Ints rounded_down() const {
      const Floats shift = floats(0x1.8p23F);
      const Floats guess = (rough + shift) - shift;
      const auto is_too_large =
          hn::MulAdd(u - guess, u + guess, v * v) < hn::NegMulAdd(v, v, v * v);
      return nearest_ints(rough) + hn::VecFromMask(kInts, hn::RebindMask(kInts, is_too_large));
    }

    Floats u, v, rough;
  };

  HWY_INLINE Ints offset_of(Ints middle, Ints u, Ints v) const {
    if constexpr (kCone) {
      const Floats square = to_floats(u - v) * to_floats(u + v);
      const Ints root = square_root(hn::Abs(square), (u - v) * (u + v));
      const Ints offset = valid_or(middle + root, valid_or(middle - root, ints(kNowhereLane)));
      return hn::IfThenElse(hn::Abs(u) < hn::Abs(v), ints(kNowhereLane), offset);
    } else {
      const Floats across = to_floats(u);
      const Floats down = to_floats(v);
      const Ints root = square_root(hn::MulAdd(across, across, down * down), u * u + v * v);
      return grows_ ? middle + root : middle - root;
    }
  }

  /// The exact root, rounded down, of a number known roughly and modulo 2^32.
  HWY_INLINE Ints square_root(Floats roughly, Ints modulo) const {
    const Floats rough_root = hn::Sqrt(roughly);
    Ints guess = nearest_ints(rough_root);
    if (refines_) {
      const Floats slope = hn::Max(rough_root + rough_root, floats(1));
      guess += nearest_ints(to_floats(modulo - guess * guess) / slope);
    }
    return guess + hn::BroadcastSignBit(modulo - guess * guess);
  }

  HWY_INLINE Ints valid_or(Ints offset, Ints otherwise) const {
    return hn::IfThenElse(hn::Or(offset<ints(lowest_), offset> ints(highest_)), otherwise, offset);
  }

  Ramps middle_, u_, v_;
  std::int32_t lowest_, highest_;
  bool is_concentric_, grows_, refines_;
};

template <typename Ramps>
class SweepLanes {
 public:
  static constexpr bool kHasGaps = false;

  static bool applies(const compositor::SweepOffsets& offsets, const Box& area) {
    return HWY_TARGET != HWY_SCALAR && offsets.sweep >= 1 << 12 &&
           stays_below(offsets.u, area, 1 << 30) && stays_below(offsets.v, area, 1 << 30);
  }

  HWY_INLINE SweepLanes(const compositor::SweepOffsets& offsets, const Box& /*area*/)
      : u_(offsets.u), v_(offsets.v), sweep_(offsets.sweep) {}

#if HWY_TARGET == HWY_SCALAR
  template <typename Places>
  void find(Places /*places*/, int /*count*/, std::uint32_t* /*offsets*/) const {}
#else
  /// After the quotient, all fits 16 bits, so two vectors of pixels go on as one.
  template <typename Places>
  HWY_INLINE void find(Places places, int count, std::uint32_t* offsets) const {
    auto us = walk(u_, places);
    auto vs = walk(v_, places);
    for (int i = 0; i < count; i += 2 * kLanes) {
      const Octant first = octant_of(us(), vs());
      const Octant second = octant_of(us(), vs());
      const auto both = [&](Ints Octant::*member) HWY_ATTR {
        return as_halves(pack_blocks(first.*member, second.*member));
      };
      const auto mirrored = [](Halves angle, Halves where, int sum)
                                HWY_ATTR { return (angle ^ where) + (where & halves(sum + 1)); };
      Halves angle = arc_tangent(halves(0) - both(&Octant::negated_slope));
      angle = mirrored(angle, both(&Octant::is_steep), 0x4000);
      angle = mirrored(angle, where_negative(both(&Octant::u)), 0x8000);
      store_interleaved(angle ^ where_negative(both(&Octant::v)), halves(0), offsets + i);
    }
    if (sweep_ == Fixed::kOne) return;
    const Divisor sweep(ints(sweep_));
    for (std::uint32_t* end = offsets + count; offsets < end; offsets += kLanes) {
      const Ints angle = as_ints(hn::LoadU(kWords, offsets));
      hn::StoreU(as_words(sweep.divide(angle, ints(Fixed::kOne))), kWords, offsets);
    }
  }

 private:
  struct Octant {
    Ints u;
    Ints v;
    Ints is_steep;
    Ints negated_slope;  ///< From 0 to -32768, which unlike 32768 fits a signed half.
  };

  HWY_INLINE static Octant octant_of(Ints u, Ints v) {
    const Ints lesser = hn::Min(hn::Abs(u), hn::Abs(v));
    const Ints greater = hn::Max(hn::Max(hn::Abs(u), hn::Abs(v)), ints(1));
    // Leaning a quarter of a unit makes the guess right or one too far. The remainder tells which.
    const Ints guess = nearest_ints(
        hn::NegMulAdd(to_floats(lesser) / to_floats(greater), floats(0x8000), floats(-0.25F)));
    const Ints remainder = hn::ShiftLeft<15>(lesser) + hn::ShiftRight<1>(greater) + guess * greater;
    return {u, v, hn::VecFromMask(kInts, hn::Abs(v) > hn::Abs(u)),
            guess - hn::BroadcastSignBit(remainder)};
  }

  /// A slope of 1 is squared as if it were a unit less, and then the result is a unit short.
  HWY_INLINE static Halves arc_tangent(Halves slope) {
    constexpr auto kTerms = compositor::SweepOffsets::kArcTangent;
    const Shorts square = as_shorts(hn::MulHigh(hn::SaturatedAdd(slope, slope), slope));
    Halves sum = halves(kTerms[0]);
    for (const int term : std::span(kTerms).subspan(1))
      sum = as_halves(hn::MulHigh(as_shorts(sum + sum), square)) + halves(term);
    return hn::ShiftRight<1>(hn::MulHigh(slope, sum)) - where_negative(slope);
  }
#endif

 private:
  Ramps u_, v_;
  std::int32_t sweep_;
};

/// Offsets straight from their definition, for gradients too steep or too odd for 32-bit lanes.
template <typename Offsets>
class AnyOffsets {
 public:
  static constexpr bool kHasGaps = true;

  AnyOffsets(const Offsets& offsets, const Box& /*area*/) : offsets_(offsets) {}

  template <typename Places>
  HWY_INLINE void find(Places places, int count, std::uint32_t* offsets) const {
    const auto offset_at = [&](int x, int y) {
      const std::int64_t offset = offsets_.at(x, y);
      if (offset == compositor::kNowhere) return kNowhereLane;
      // Beyond the first few periods, only the side and the place in a double period matter.
      constexpr std::int64_t kPeriods = 1 << 20;
      return static_cast<std::int32_t>(std::clamp(offset & -kPeriods, -kPeriods, kPeriods) +
                                       (offset & (kPeriods - 1)));
    };
    for (int i = 0; i < count; i += kLanes)
      hn::StoreU(as_words(lane_by_lane(places.at(i), offset_at)), kWords, offsets + i);
  }

 private:
  Offsets offsets_;
};

template <typename Lanes>
class GradientSampler final : public PlaceSampler<GradientSampler<Lanes>> {
 public:
  template <typename Offsets>
  HWY_INLINE GradientSampler(const Offsets& offsets, const Box& area,
                             const compositor::ColorLine& line, Extend extend)
      : GradientSampler::PlaceSampler(line.is_opaque() && extend != Extend::none &&
                                      !Lanes::kHasGaps),
        lanes_(offsets, area),
        colors_(line, extend, Lanes::kHasGaps) {}

  template <typename Places>
  HWY_INLINE void sample(Places places, int count, std::uint32_t* pixels) const {
    if constexpr (requires { lanes_.is_level(), places.width; }) {
      if (lanes_.is_level()) return sample_level(places, count / places.width, pixels);
    }
    lanes_.find(places, count, pixels);
    colors_.replace(pixels, count);
  }

 private:
  /// As the gradients of most user interfaces are. It takes one vector of each row, and spreads
  /// those out from the last.
  HWY_INLINE void sample_level(BoxPlaces places, int rows, std::uint32_t* pixels) const {
    lanes_.find(BoxPlaces{places.corner, kLanes}, rows * kLanes, pixels);
    colors_.replace(pixels, rows * kLanes);
    for (int y = rows - 1; y >= 0; --y) {
      const Words color = hn::LoadU(kWords, pixels + y * kLanes);
      for (int x = 0; x < places.width; x += kLanes)
        hn::StoreU(color, kWords, pixels + y * places.width + x);
    }
  }

  Lanes lanes_;
  GradientColors colors_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
