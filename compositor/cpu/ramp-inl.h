// A ramp's values for vectors of pixels. `walk(ramp, places)` gives a function that returns the
// next vector of them each time that it is called.

#if defined(TRAPEZE_RAMP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_RAMP_INL_H
#undef TRAPEZE_RAMP_INL_H
#else
#define TRAPEZE_RAMP_INL_H
#endif

#include "cpu/places-inl.h"

#include <compositor/ramp.h>

#include <algorithm>
#include <limits>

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

/// For a ramp with no perspective that fits a lane.
///
/// A place is two 16-bit numbers, so one multiply-add takes 16 bits of both slopes at once. The
/// lowest 16 bits, which `Ramp::at` drops, are summed apart, so it is exact.
class AffineRamp {
 public:
  HWY_INLINE explicit AffineRamp(const compositor::Ramp& ramp)
      : per_x_(ramp.form.per_x), per_y_(ramp.form.per_y) {
    std::int64_t per_x = ramp.form.per_x;
    std::int64_t per_y = ramp.form.per_y;
    for (std::int32_t& digits : slopes_) {
      digits = static_cast<std::int32_t>((per_y & 0xFFFF) << 16 | (per_x & 0xFFFF));
      // The digits are signed, and a negative one borrows from the next.
      per_x = (per_x + 0x8000) >> 16;
      per_y = (per_y + 0x8000) >> 16;
    }
    dropped_ = static_cast<std::int32_t>(ramp.form.origin & 0xFFFF);
    kept_ = static_cast<std::int32_t>(ramp.form.origin >> 16);
  }

  HWY_INLINE Ints at(Ints places) const {
    return kept_at(places) + hn::ShiftRight<16>(dropped_at(places));
  }

  /// In a box, additions do.
  class Steps {
   public:
    HWY_INLINE Steps(const AffineRamp& ramp, BoxPlaces places)
        : kept_(ramp.at(places.at(0))),
          dropped_(as_words(ramp.dropped_at(places.at(0))) & words(0xFFFF)),
          across_(ramp.per_x_ * kLanes),
          back_(ramp.per_y_ - ramp.per_x_ * places.width),
          width_(places.width) {}

    HWY_INLINE Ints operator()() {
      const Ints value = next_in_row();
      if ((x_ += kLanes) == width_) [[unlikely]]
        start_next_row();
      return value;
    }

    /// A caller with little else to do is quicker with these two.
    HWY_INLINE Ints next_in_row() {
      const Ints value = kept_ + as_ints(hn::ShiftRight<16>(dropped_));
      add(across_);
      return value;
    }
    HWY_INLINE void start_next_row() {
      x_ = 0;
      add(back_);
      kept_ += as_ints(hn::ShiftRight<16>(dropped_));
      dropped_ &= words(0xFFFF);
    }

   private:
    struct Step {
      HWY_INLINE explicit Step(std::int64_t change)
          : kept(ints(static_cast<std::int32_t>(change >> 16))), dropped(words(change & 0xFFFF)) {}

      Ints kept;
      Words dropped;
    };

    HWY_INLINE void add(const Step& step) {
      kept_ += step.kept;
      dropped_ += step.dropped;
    }

    Ints kept_;
    Words dropped_;
    Step across_;
    Step back_;  ///< From the end of a row to the start of the next.
    int width_;
    int x_ = 0;
  };

  HWY_INLINE Steps walk(BoxPlaces places) const { return {*this, places}; }

 private:
  HWY_INLINE Ints dropped_at(Ints places) const {
    return ints(dropped_) + multiply_add_halves(places, ints(slopes_[0]));
  }
  HWY_INLINE Ints kept_at(Ints places) const {
    const Ints kept = ints(kept_) + multiply_add_halves(places, ints(slopes_[1]));
    if (slopes_[2] == 0) return kept;
    return kept + hn::ShiftLeft<16>(multiply_add_halves(places, ints(slopes_[2])));
  }

  std::array<std::int32_t, 3> slopes_;  ///< 16 bits of each slope at a time, from the lowest.
  std::int32_t dropped_;
  std::int32_t kept_;
  std::int64_t per_x_;
  std::int64_t per_y_;
};

/// For any ramp, with values kept to the range of a lane.
class AnyRamp {
 public:
  explicit AnyRamp(const compositor::Ramp& ramp) : ramp_(ramp) {}
  HWY_NOINLINE Ints at(Ints places) const {
    return lane_by_lane(places, [&](int x, int y) { return to_lane(ramp_.at(x, y)); });
  }

 protected:
  compositor::Ramp ramp_;
};

/// For a ramp with perspective that fits a lane. Doubles hold both of its forms exactly, so their
/// quotient decides the rounding unless it is all but a tie.
class PerspectiveRamp : public AnyRamp {
 public:
  using AnyRamp::AnyRamp;

  HWY_NOINLINE Ints at(Ints places) const {
    if (!ramp_.has_perspective) return AnyRamp::at(places);
    const hn::CappedTag<double, kLanes> doubles;
    const hn::Rebind<std::int32_t, decltype(doubles)> halves;
    const int x = rasterizer::x_of(hn::GetLane(places));
    const int y = rasterizer::y_of(hn::GetLane(places));
    alignas(64) std::int32_t lanes[kLanes];
    hn::Store(places, kInts, lanes);
    for (int i = 0; i < kLanes; i += static_cast<int>(hn::Lanes(doubles))) {
      const auto some = hn::Load(halves, lanes + i);
      const auto across =
          hn::PromoteTo(doubles, (some & hn::Set(halves, 0xFFFF)) - hn::Set(halves, x));
      const auto down = hn::PromoteTo(doubles, hn::ShiftRight<16>(some) - hn::Set(halves, y));
      const auto values = [&](const compositor::LinearForm& form) HWY_ATTR {
        return hn::Set(doubles, static_cast<double>(form.at(x, y))) +
               across * hn::Set(doubles, static_cast<double>(form.per_x)) +
               down * hn::Set(doubles, static_cast<double>(form.per_y));
      };
      const auto quotient = values(ramp_.form) * hn::Set(doubles, 0x1p16) / values(ramp_.divisor);
      const auto nearest = hn::Round(quotient);
      if (!hn::AllTrue(doubles, hn::Abs(quotient - nearest) < hn::Set(doubles, 0.5 - 0x1p-16))) {
        return AnyRamp::at(places);
      }
      hn::Store(hn::DemoteTo(halves, nearest), halves, lanes + i);
    }
    return hn::Load(kInts, lanes);
  }
};

template <typename Lanes, typename Places>
struct PlaceByPlace {
  HWY_INLINE auto operator()() { return lanes.at(places.at(i += kLanes)); }

  const Lanes& lanes;
  Places places;
  int i = -kLanes;
};

/// For anything that has `at(places)`, and perhaps a quicker way of its own.
template <typename Lanes, typename Places>
HWY_INLINE auto walk(const Lanes& lanes, Places places) {
  if constexpr (requires { lanes.walk(places); }) {
    return lanes.walk(places);
  } else {
    return PlaceByPlace<Lanes, Places>{lanes, places};
  }
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
