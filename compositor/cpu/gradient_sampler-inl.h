// Samplers for gradients, after the definition in gradient.h.

#if defined(TRAPEZE_GRADIENT_SAMPLER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_GRADIENT_SAMPLER_INL_H
#undef TRAPEZE_GRADIENT_SAMPLER_INL_H
#else
#define TRAPEZE_GRADIENT_SAMPLER_INL_H
#endif

#include "cpu/pixels-inl.h"
#include "cpu/ramp-inl.h"
#include "gradient.h"

#include <algorithm>
#include <bit>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

template <typename Ramps>
class LinearLanes {
 public:
  static constexpr bool kHasGaps = false;

  static bool applies(const compositor::LinearOffsets& offsets, const Box& area) {
    return stays_below(offsets.ramp, area, kLargestLane);
  }

  HWY_INLINE explicit LinearLanes(const compositor::LinearOffsets& offsets) : ramp_(offsets.ramp) {}
  HWY_INLINE void seek_row(int y) { ramp_.seek_row(y); }
  HWY_INLINE Ints at(int x) const { return ramp_.at(x); }

 private:
  Ramps ramp_;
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
        grows_(offsets.grows),
        refines_(!stays_below(offsets.u, area, kLargestForFloats) ||
                 !stays_below(offsets.v, area, kLargestForFloats)) {}

  HWY_INLINE void seek_row(int y) {
    middle_.seek_row(y);
    u_.seek_row(y);
    v_.seek_row(y);
  }

  HWY_INLINE Ints at(int x) const {
    const Ints middle = middle_.at(x);
    const Ints u = u_.at(x);
    const Ints v = v_.at(x);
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

 private:
  // Up to the first, a float's root is within half a unit. Up to the second, its error leaves a
  // remainder that 32 bits hold.
  static constexpr std::int64_t kLargestForFloats = 1 << 21;
  static constexpr std::int64_t kLargest = 1 << 25;

  /// The exact root, rounded down, of a number known roughly and modulo 2^32.
  HWY_INLINE Ints square_root(Floats roughly, Ints modulo) const {
    const Floats rough_root = hn::Sqrt(roughly);
    Ints guess = refines_ ? hn::NearestInt(rough_root) : small_to_ints(rough_root);
    if (refines_) {
      const Floats slope = hn::Max(rough_root + rough_root, floats(1));
      guess += small_to_ints(to_floats(modulo - guess * guess) / slope);
    }
    return guess + hn::BroadcastSignBit(modulo - guess * guess);
  }

  HWY_INLINE Ints valid_or(Ints offset, Ints otherwise) const {
    return hn::IfThenElse(hn::Or(offset<ints(lowest_), offset> ints(highest_)), otherwise, offset);
  }

  Ramps middle_, u_, v_;
  std::int32_t lowest_, highest_;
  bool grows_, refines_;
};

template <typename Ramps>
class SweepLanes {
 public:
  static constexpr bool kHasGaps = false;

  static bool applies(const compositor::SweepOffsets& offsets, const Box& area) {
    return offsets.sweep >= 1 << 12 && stays_below(offsets.u, area, 1 << 30) &&
           stays_below(offsets.v, area, 1 << 30);
  }

  HWY_INLINE explicit SweepLanes(const compositor::SweepOffsets& offsets)
      : u_(offsets.u), v_(offsets.v), sweep_(ints(offsets.sweep)) {}

  HWY_INLINE void seek_row(int y) {
    u_.seek_row(y);
    v_.seek_row(y);
  }

  HWY_INLINE Ints at(int x) const {
    const Ints u = u_.at(x);
    const Ints v = v_.at(x);
    const Divisor greater(hn::Max(hn::Max(hn::Abs(u), hn::Abs(v)), ints(1)));
    const Ints t = greater.divide(hn::Min(hn::Abs(u), hn::Abs(v)), ints(0x8000));
    const Ints square = hn::ShiftRight<15>(t * t);
    Ints sum = ints(0);
    for (const int coefficient : compositor::SweepOffsets::kArcTangent) {
      sum = hn::ShiftRight<15>(sum * square) + ints(coefficient);
    }
    Ints angle = hn::ShiftRight<17>(t * sum);
    angle = hn::IfThenElse(hn::Abs(v) > hn::Abs(u), ints(0x4000) - angle, angle);
    angle = hn::IfThenElse(u < ints(0), ints(0x8000) - angle, angle);
    angle = hn::IfThenElse(v < ints(0), ints(0xFFFF) - angle, angle);
    return sweep_.divide(angle, ints(Fixed::kOne));
  }

 private:
  Ramps u_, v_;
  Divisor sweep_;
};

/// Offsets straight from their definition, for gradients too steep or too odd for 32-bit lanes.
template <typename Offsets>
class AnyOffsets {
 public:
  static constexpr bool kHasGaps = true;

  explicit AnyOffsets(const Offsets& offsets) : offsets_(offsets) {}
  void seek_row(int y) { y_ = y; }

  HWY_INLINE Ints at(int x) const {
    return lane_by_lane(x, [&](int column) {
      const std::int64_t offset = offsets_.at(column, y_);
      if (offset == compositor::kNowhere) return kNowhereLane;
      // Beyond the first few periods, only the side and the place in a double period matter.
      constexpr std::int64_t kPeriods = 1 << 20;
      return static_cast<std::int32_t>(std::clamp(offset & -kPeriods, -kPeriods, kPeriods) +
                                       (offset & (kPeriods - 1)));
    });
  }

 private:
  const Offsets& offsets_;
  int y_ = 0;
};

/// Colours from offsets. The usual way looks them up in a table built for each gradient. Working
/// them out is faster than gathering them, costs nothing to set up, and keeps hard stops sharp.
template <typename OffsetLanes>
class GradientSampler {
 public:
  static constexpr bool kMayOverflow = false;

  HWY_INLINE GradientSampler(const OffsetLanes& offsets, const compositor::ColorLine& line,
                             Extend extend)
      : offsets_(offsets), line_(line), extend_(extend) {
    for (int i = 0; i < Line::kTables; ++i) {
      const std::int32_t* table = line.table(static_cast<Line::Table>(i));
      tables_[i] = line.spans() == 1 ? ints(*table) : hn::LoadU(kInts, table);
    }
  }

  bool is_opaque() const {
    return line_.is_opaque() && extend_ != Extend::none && !OffsetLanes::kHasGaps;
  }
  HWY_INLINE void seek_row(int y) { offsets_.seek_row(y); }

  HWY_INLINE Words at(int x) const { return shade(offsets_.at(x)); }

  /// The pixels from `left` to `right`. Each of two short loops overlaps many of its own turns,
  /// where one long chain of steps would leave the processor waiting.
  HWY_INLINE void fill(int left, int right, std::uint32_t* pixels) const {
    for (int x = left; x < right; x += kLanes)
      hn::StoreU(as_words(offsets_.at(x)), kWords, pixels + (x - left));
    for (std::uint32_t* end = pixels + (right - left); pixels < end; pixels += kLanes) {
      hn::StoreU(shade(as_ints(hn::LoadU(kWords, pixels))), kWords, pixels);
    }
  }

 private:
  using Line = compositor::ColorLine;

  HWY_INLINE Words shade(Ints offset) const {
    // Much of what real artwork fills lies beyond its gradient's end.
    if (extend_ == Extend::pad && hn::AllTrue(kInts, offset > ints(line_.last())))
      return words(line_.last_color().argb);
    const Words color = color_at(fold(offset));
    if (extend_ == Extend::none) {
      const IntMask beyond = hn::Or(offset<ints(0), offset> ints(Fixed::kOne));
      return as_words(hn::IfThenZeroElse(beyond, as_ints(color)));
    }
    if constexpr (!OffsetLanes::kHasGaps) return color;
    return as_words(hn::IfThenZeroElse(offset == ints(kNowhereLane), as_ints(color)));
  }

  HWY_INLINE Ints fold(Ints offset) const {
    if (extend_ < Extend::repeat) return offset;
    if (extend_ == Extend::reflect) offset ^= hn::BroadcastSignBit(hn::ShiftLeft<15>(offset));
    return offset & ints(0xFFFF);
  }

  HWY_INLINE Words color_at(Ints offset) const {
    const std::int32_t* starts = line_.table(Line::start);
    if (line_.spans() == 1) {
      return interpolate(offset, [&](Line::Table table) HWY_ATTR { return tables_[table]; });
    }
    Ints span = ints(0);
    if (line_.spans() <= kLanes) {
      span = hn::IfThenZeroElse(offset < ints(starts[1]), ints(1));
      for (int i = 2; i < line_.spans(); ++i) {
        span = hn::IfThenElse(offset < ints(starts[i]), span, ints(i));
      }
      return interpolate(offset,
                         [&](Line::Table table) HWY_ATTR { return permute(tables_[table], span); });
    }
    for (auto step = static_cast<int>(std::bit_floor(line_.spans() - 1U)); step > 0; step /= 2) {
      const Ints later = hn::Min(span + ints(step), ints(line_.spans() - 1));
      span = hn::IfThenElse(offset < hn::GatherIndex(kInts, starts, later), span, later);
    }
    return interpolate(offset, [&](Line::Table table) HWY_ATTR {
      return hn::GatherIndex(kInts, line_.table(table), span);
    });
  }

  template <typename Lookup>
  HWY_INLINE Words interpolate(Ints offset, Lookup lookup) const {
    const Ints along =
        hn::Clamp(offset, ints(line_.first()), ints(line_.last())) - lookup(Line::start);
    const Words fraction = both_halves(hn::ShiftRight<16>(as_words(along * lookup(Line::scale))));
    const auto channels = [&](Line::Table from, Line::Table change) HWY_ATTR {
      const Words part =
          in_parts<std::int16_t>(as_words(lookup(change)), fraction,
                                 [](auto a, auto b) HWY_ATTR { return hn::MulFixedPoint15(a, b); });
      return in_halves(as_words(lookup(from)), part, [](auto a, auto b) HWY_ATTR { return a + b; });
    };
    const Words even = channels(Line::from_even, Line::change_even);
    const Words odd = channels(Line::from_odd, Line::change_odd);
    if (line_.is_opaque()) return join_channels(even, odd);
    const Words alpha = alpha_pairs(hn::ShiftLeft<8>(odd));
    return join_channels(times(even, alpha), times(odd | words(0xFF0000), alpha));
  }

  OffsetLanes offsets_;
  Ints tables_[Line::kTables];  ///< Their first lanes, or the only span in all of them.
  Line line_;
  Extend extend_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
