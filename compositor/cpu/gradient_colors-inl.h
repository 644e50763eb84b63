// A gradient's colours from its offsets.
//
// The usual way looks them up in a table that is built for each gradient. Working them out costs
// nothing to set up and keeps hard stops sharp, and with a channel in 16 bits and the stops in
// byte shuffles it is no slower than gathering.

#if defined(TRAPEZE_GRADIENT_COLORS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_GRADIENT_COLORS_INL_H
#undef TRAPEZE_GRADIENT_COLORS_INL_H
#else
#define TRAPEZE_GRADIENT_COLORS_INL_H
#endif

#include "cpu/ramp-inl.h"
#include "gradient.h"

#include <algorithm>
#include <bit>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

class GradientColors {
 public:
  /// With `has_gaps`, an offset may be `kNowhereLane`.
  HWY_INLINE GradientColors(const compositor::ColorLine& line, Extend extend, bool has_gaps)
      : line_(line), extend_(extend), is_all_shown_(!has_gaps && extend != Extend::none) {
#if HWY_TARGET != HWY_SCALAR
    if (fits_halves()) choose_halves();
#endif
  }

  /// Replaces `count` offsets with their colours. `in_line` says that they are neighbours.
  HWY_INLINE void replace(std::uint32_t* pixels, int count, bool in_line) const {
    (this->*replace_)(pixels, count, in_line);
  }

 private:
  using Line = compositor::ColorLine;

  HWY_INLINE Ints fold(Ints offset) const {
    if (extend_ < Extend::repeat) return offset;
    if (extend_ == Extend::reflect) offset ^= hn::BroadcastSignBit(hn::ShiftLeft<15>(offset));
    return offset & ints(0xFFFF);
  }

  HWY_INLINE Words where_shown(Ints offset, Words color) const {
    const IntMask hidden = extend_ == Extend::none
                               ? hn::Or(offset<ints(0), offset> ints(Fixed::kOne))
                               : offset == ints(kNowhereLane);
    return as_words(hn::IfThenZeroElse(hidden, as_ints(color)));
  }

  /// The general way, for any stops: a binary search, and two channels in each lane.
  void replace_in_lanes(std::uint32_t* pixels, int count, bool /*in_line*/) const {
    for (std::uint32_t* end = pixels + count; pixels < end; pixels += kLanes) {
      const Ints unfolded = as_ints(hn::LoadU(kWords, pixels));
      const Ints offset = fold(unfolded);
      const auto look_up = [&](Line::Table table, Ints span) HWY_ATTR {
        return hn::GatherIndex(kInts, line_.table(table), span);
      };
      Ints span = ints(0);
      for (auto step = static_cast<int>(std::bit_floor(line_.spans() - 1U)); step > 0; step /= 2) {
        const Ints later = hn::Min(span + ints(step), ints(line_.spans() - 1));
        span = hn::IfThenElse(offset < look_up(Line::start, later), span, later);
      }
      const Ints along =
          hn::Clamp(offset, ints(line_.first()), ints(line_.last())) - look_up(Line::start, span);
      const Words fraction =
          both_halves(hn::ShiftRight<16>(as_words(along * look_up(Line::scale, span))));
      const auto channels = [&](Line::Table from, Line::Table change) HWY_ATTR {
        const Words part = in_parts<std::int16_t>(
            as_words(look_up(change, span)), fraction,
            [](auto a, auto b) HWY_ATTR { return hn::MulFixedPoint15(a, b); });
        return in_halves(as_words(look_up(from, span)), part,
                         [](auto a, auto b) HWY_ATTR { return a + b; });
      };
      const Words even = channels(Line::from_even, Line::change_even);
      const Words odd = channels(Line::from_odd, Line::change_odd);
      const Words alpha = alpha_pairs(hn::ShiftLeft<8>(odd));
      const Words color = join_channels(times(even, alpha), times(odd | words(0xFF0000), alpha));
      hn::StoreU(where_shown(unfolded, color), kWords, pixels);
    }
  }

#if HWY_TARGET != HWY_SCALAR
  static constexpr int kMostSpans = 8;
  /// Offsets are kept less this, so that they saturate and compare as signed halves.
  static constexpr int kBias = 0x8000;

  /// Offsets saturate at 0 and at 65535. That must not cross a step, nor change the last colour.
  bool fits_halves() const {
    constexpr int kGentle = 1024;
    const std::int32_t* starts = line_.table(Line::start);
    return line_.spans() <= kMostSpans && (line_.spans() == 1 || starts[1] > 0) &&
           (line_.last() < Fixed::kOne || starts[line_.spans() - 1] < Fixed::kOne - kGentle);
  }

  HWY_INLINE void choose_halves() {
    const int spans = line_.spans();
    for (int table = 0; table < Line::kTables; ++table) {
      const std::int32_t* words = line_.table(static_cast<Line::Table>(table));
      for (int i = 0; i < kMostSpans; ++i) {
        tables_[table][0][i] = static_cast<std::uint16_t>(words[i]);
        tables_[table][1][i] = static_cast<std::uint16_t>(words[i] >> 16);
      }
    }
    for (int i = 0; i < kMostSpans; ++i) tables_[Line::start][0][i] ^= kBias;
    for (int i = 1; i < spans; ++i)
      ends_[i - 1] = (line_.table(Line::start)[i] - 1 - kBias & 0xFFFF) * 0x10001U;
    last_ = (std::min(line_.last(), 0xFFFF) - kBias & 0xFFFF) * 0x10001U;
    const bool is_plain = is_all_shown_ && extend_ == Extend::pad;
    if (spans == 1) {
      replace_ = is_plain ? &GradientColors::replace_in_halves<1, true>
                          : &GradientColors::replace_in_halves<1, false>;
    } else {
      replace_ = is_plain ? &GradientColors::replace_in_halves<0, true>
                          : &GradientColors::replace_in_halves<0, false>;
    }
  }

  /// The quick way: two vectors of pixels at once, with a vector for each channel. `kSpans` is 0 if
  /// it is not known. A plain gradient is padded, and has no gaps.
  template <int kSpans, bool kPlain>
  void replace_in_halves(std::uint32_t* HWY_RESTRICT pixels, int count, bool in_line) const {
    const Shorts last = as_shorts(words(last_));
    const int spans = kSpans > 0 ? kSpans : line_.spans();
    for (std::uint32_t* end = pixels + count; pixels < end; pixels += 2 * kLanes) {
      const Ints first = as_ints(hn::LoadU(kWords, pixels));
      const Ints second = as_ints(hn::LoadU(kWords, pixels + kLanes));
      // The greater of the two is at least `-kBias`, which `kNowhereLane` would wrap around.
      const auto biased = [&](Ints offset) HWY_ATTR {
        return (kPlain ? offset : hn::Max(fold(offset), ints(0))) - ints(kBias);
      };
      const Shorts offset = hn::Min(pack_blocks(biased(first), biased(second)), last);
      // Much of what real artwork fills lies beyond its gradient's end.
      if (kPlain && in_line && hn::AllTrue(kInts, hn::Min(first, second) > ints(line_.last()))) {
        hn::StoreU(words(line_.last_color().argb), kWords, pixels);
        hn::StoreU(words(line_.last_color().argb), kWords, pixels + kLanes);
        continue;
      }

      // Each half names the two bytes of its span's entry.
      Halves entry = halves(0x0100);
      for (int i = 0; i < spans - 1; ++i) {
        const auto is_past = hn::VecFromMask(kShorts, offset > as_shorts(words(ends_[i])));
        entry += as_halves(is_past) & halves(0x0202);
      }
      const auto look_up = [&](Line::Table table, int half) HWY_ATTR {
        const std::uint16_t* entries = tables_[table][half].data();
        if (kSpans == 1) return halves(*entries);
        return hn::TableLookupBytes(hn::LoadDup128(kHalves, entries), entry);
      };
      const Shorts start = as_shorts(look_up(Line::start, 0));
      const Halves along = as_halves(hn::Max(offset, start) - start);
      const Shorts fraction =
          as_shorts(along * look_up(Line::scale, 1) + hn::MulHigh(along, look_up(Line::scale, 0)));
      const auto channel = [&](Line::Table from, Line::Table change, int half) HWY_ATTR {
        return look_up(from, half) +
               as_halves(hn::MulFixedPoint15(as_shorts(look_up(change, half)), fraction));
      };
      Halves blue = channel(Line::from_even, Line::change_even, 0);
      Halves green = channel(Line::from_odd, Line::change_odd, 0);
      Halves red = channel(Line::from_even, Line::change_even, 1);
      Halves alpha = halves(255);
      if (!line_.is_opaque()) {
        alpha = channel(Line::from_odd, Line::change_odd, 1);
        for (Halves* color : {&blue, &green, &red})
          *color = hn::MulHigh(*color * alpha + halves(128), halves(257));
      }
      store_interleaved(blue | hn::ShiftLeft<8>(green), red | hn::ShiftLeft<8>(alpha), pixels);

      if (!kPlain && !is_all_shown_) {
        hn::StoreU(where_shown(first, hn::LoadU(kWords, pixels)), kWords, pixels);
        hn::StoreU(where_shown(second, hn::LoadU(kWords, pixels + kLanes)), kWords,
                   pixels + kLanes);
      }
    }
  }

  /// The line's tables, as their low halves and their high ones.
  alignas(
      16) std::array<std::array<std::array<std::uint16_t, kMostSpans>, 2>, Line::kTables> tables_;
  std::array<std::uint32_t, kMostSpans> ends_;  ///< The last offset of each span, in both halves.
  std::uint32_t last_;
#endif

  Line line_;
  Extend extend_;
  bool is_all_shown_;
  void (GradientColors::*replace_)(std::uint32_t*, int,
                                   bool) const = &GradientColors::replace_in_lanes;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
