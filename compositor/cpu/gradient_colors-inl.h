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
    if (line.spans() <= kMostSpans) fill_tables();
#endif
  }

  /// Replaces `count` offsets with their colours.
  HWY_INLINE void replace(std::uint32_t* pixels, int count) const {
#if HWY_TARGET != HWY_SCALAR
    if (line_.spans() <= kMostSpans) return replace_in_halves(pixels, count);
#endif
    replace_in_lanes(pixels, count);
  }

 private:
  using Line = compositor::ColorLine;

  HWY_INLINE Ints fold(Ints offset) const {
    if (extend_ < Extend::repeat) return offset;
    if (extend_ == Extend::reflect) offset ^= hn::BroadcastSignBit(hn::ShiftLeft<15>(offset));
    return offset & ints(0xFFFF);
  }

  HWY_INLINE IntMask is_hidden(Ints offset) const {
    if (extend_ != Extend::none) return offset == ints(kNowhereLane);
    return hn::Or(offset < ints(0), ints(Fixed::kOne) < offset);
  }

  /// The general way, for any stops: a binary search, and two channels in each lane.
  HWY_NOINLINE void replace_in_lanes(std::uint32_t* pixels, int count) const {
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
      hn::StoreU(as_words(hn::IfThenZeroElse(is_hidden(unfolded), as_ints(color))), kWords, pixels);
    }
  }

#if HWY_TARGET != HWY_SCALAR
  static constexpr int kMostSpans = 8;
  /// Offsets are kept less this, so that they saturate and compare as signed halves.
  static constexpr int kBias = 0x8000;

  // An *entry* names the two bytes that a span has in a table, or with its top bits set none.
  static constexpr int kFirstEntry = 0x0100;
  static constexpr int kEntryStep = 0x0202;

  HWY_INLINE void fill_tables() {
    for (int table = 0; table < Line::kTables; ++table) {
      const std::int32_t* words = line_.table(static_cast<Line::Table>(table));
      for (int i = 0; i < kMostSpans; ++i) {
        const std::int32_t word =
            table == Line::start ? std::min(words[i], 0xFFFF) - kBias : words[i];
        tables_[table][0][i] = static_cast<std::uint16_t>(word);
        tables_[table][1][i] = static_cast<std::uint16_t>(word >> 16);
      }
    }
    const auto biased = [](int offset) {
      return (std::clamp(offset, 0, 0xFFFF) ^ kBias) * 0x10001U;
    };
    const std::int32_t* starts = line_.table(Line::start);
    const int last = line_.spans() - 1;
    entry_at_zero_ = kFirstEntry;
    ends_[0] = biased(0xFFFF);
    for (int i = 1; i <= last; ++i) {
      entry_at_zero_ += starts[i] == 0 ? kEntryStep : 0;
      ends_[i - 1] = biased(starts[i] == 0 ? 0xFFFF : starts[i] - 1);
    }
    last_ = biased(line_.last());
    // Halves saturate at 0 and at 65535. Mostly that crosses no step, and changes no colour.
    constexpr int kGentle = 1024;
    is_plain_ = is_all_shown_ && extend_ == Extend::pad && entry_at_zero_ == kFirstEntry &&
                (line_.last() < Fixed::kOne || starts[last] < Fixed::kOne - kGentle);
  }

  /// The quick way: two vectors of pixels at once, with a vector for each channel. Each of its two
  /// loops keeps its tables in registers, and is short enough to overlap its own turns.
  HWY_NOINLINE HWY_FLATTEN void replace_in_halves(std::uint32_t* pixels, int count) const {
    if (!is_plain_) {
      locate<false, false>(pixels, count);
      mix<false, false>(pixels, count);
    } else if (count > 4 * kLanes && is_one_color(pixels, count)) {
      locate<true, false>(pixels, 1);
      mix<false, false>(pixels, 1);
      std::fill_n(pixels, count, *pixels);
    } else if (line_.spans() == 1) {
      locate<true, true>(pixels, count);
      line_.is_opaque() ? mix<true, true>(pixels, count) : mix<true, false>(pixels, count);
    } else {
      locate<true, false>(pixels, count);
      line_.is_opaque() ? mix<false, true>(pixels, count) : mix<false, false>(pixels, count);
    }
  }

  /// Much of what real artwork fills lies across its gradient, or beyond an end of it.
  HWY_INLINE bool is_one_color(const std::uint32_t* offsets, int count) const {
    const auto padded = [&](int i) HWY_ATTR {
      return hn::Clamp(as_ints(hn::LoadU(kWords, offsets + i)), ints(line_.first() - 1),
                       ints(line_.last()));
    };
    const Ints first = ints(hn::GetLane(padded(0)));
    for (int i = count - kLanes; i >= 0; i -= kLanes) {
      if (!hn::AllTrue(kInts, padded(i) == first)) return false;
    }
    return true;
  }

  /// A function that looks entries up in one half of a table.
  template <bool kOneSpan>
  HWY_INLINE auto table(Line::Table which, int half) const {
    const std::uint16_t* entries = tables_[which][half].data();
    if constexpr (kOneSpan) {
      return [only = halves(*entries)](Halves /*entry*/) HWY_ATTR { return only; };
    } else {
      return [all = hn::LoadDup128(kHalves, entries)](Halves entry)
                 HWY_ATTR { return hn::TableLookupBytesOr0(all, entry); };
    }
  }

  /// Replaces two vectors of offsets with one of fractions, and one of their spans' entries.
  template <bool kPlain, bool kOneSpan>
  HWY_INLINE void locate(std::uint32_t* pixels, int count) const {
    const auto start_of = table<kOneSpan>(Line::start, 0);
    const auto low_scale = table<kOneSpan>(Line::scale, 0);
    const auto high_scale = table<kOneSpan>(Line::scale, 1);
    const Shorts last = as_shorts(words(last_));
    const Shorts first_end = as_shorts(words(ends_[0]));
    const Halves entry_at_zero = halves(entry_at_zero_);
    const int ends = kOneSpan ? 0 : line_.spans() - 1;

    for (std::uint32_t* end = pixels + count; pixels < end; pixels += 2 * kLanes) {
      const auto biased = [&](int i) HWY_ATTR {
        const Ints offset = as_ints(hn::LoadU(kWords, pixels + i));
        return (kPlain ? offset : hn::Max(fold(offset), ints(0))) - ints(kBias);
      };
      const Shorts offset = hn::Min(pack_blocks(biased(0), biased(kLanes)), last);
      const auto step_past = [&](Shorts span_end) HWY_ATTR {
        return as_halves(hn::VecFromMask(kShorts, offset > span_end)) &
               constant<kEachHalf * kEntryStep>(kHalves);
      };
      Halves entry = entry_at_zero + step_past(first_end);
      for (int i = 1; i < ends; ++i) entry += step_past(as_shorts(words(ends_[i])));
      const Shorts start = as_shorts(start_of(entry));
      const Halves along = as_halves(hn::Max(offset, start) - start);
      Halves fraction = along * high_scale(entry) + hn::MulHigh(along, low_scale(entry));
      if constexpr (!kPlain) mend_ends(pixels, entry, fraction);
      hn::StoreU(hn::BitCast(kWords, fraction), kWords, pixels);
      if constexpr (!kOneSpan) hn::StoreU(hn::BitCast(kWords, entry), kWords, pixels + kLanes);
    }
  }

  /// Replaces those with colours.
  template <bool kOneSpan, bool kOpaque>
  HWY_INLINE void mix(std::uint32_t* pixels, int count) const {
    const auto channel = [this](Line::Table from, Line::Table change, int half) HWY_ATTR {
      return [from_of = table<kOneSpan>(from, half), change_of = table<kOneSpan>(change, half)](
                 Halves entry, Shorts fraction) HWY_ATTR {
        return from_of(entry) +
               as_halves(hn::MulFixedPoint15(as_shorts(change_of(entry)), fraction));
      };
    };
    const auto blue_of = channel(Line::from_even, Line::change_even, 0);
    const auto green_of = channel(Line::from_odd, Line::change_odd, 0);
    const auto red_of = channel(Line::from_even, Line::change_even, 1);
    const auto alpha_of = channel(Line::from_odd, Line::change_odd, 1);
    const bool is_gray = line_.is_gray();

    for (std::uint32_t* end = pixels + count; pixels < end; pixels += 2 * kLanes) {
      const Shorts fraction = as_shorts(hn::LoadU(kWords, pixels));
      const Halves entry = as_halves(hn::LoadU(kWords, pixels + kLanes));
      const Halves alpha = kOpaque ? halves(255) : alpha_of(entry, fraction);
      const auto premultiplied = [&](Halves color) HWY_ATTR {
        if (kOpaque) return color;
        return hn::MulHigh(color * alpha + constant<kEachHalf * 128>(kHalves),
                           constant<kEachHalf * 257>(kHalves));
      };
      const Halves blue = premultiplied(blue_of(entry, fraction));
      const Halves green = is_gray ? blue : premultiplied(green_of(entry, fraction));
      const Halves red = is_gray ? blue : premultiplied(red_of(entry, fraction));
      store_interleaved(blue | hn::ShiftLeft<8>(green), red | hn::ShiftLeft<8>(alpha), pixels);
    }
  }

  /// For the offsets that 16 bits do not tell apart: below 0, from 1 up, and hidden.
  HWY_INLINE void mend_ends(const std::uint32_t* offsets, Halves& entry, Halves& fraction) const {
    const auto where = [&](auto holds) HWY_ATTR {
      const auto lanes = [&](int i) HWY_ATTR {
        return hn::VecFromMask(kInts, holds(as_ints(hn::LoadU(kWords, offsets + i))));
      };
      return as_halves(pack_blocks(lanes(0), lanes(kLanes)));
    };
    if (extend_ < Extend::repeat) {
      const int last = line_.spans() - 1;
      const int length = line_.last() - line_.table(Line::start)[last];
      const Halves is_before = where([](Ints offset) HWY_ATTR { return offset < ints(0); });
      const Halves is_after = where([](Ints offset) HWY_ATTR { return offset > ints(0xFFFF); });
      entry = hn::IfVecThenElse(is_before, halves(kFirstEntry), entry);
      entry = hn::IfVecThenElse(is_after, halves(kFirstEntry + last * kEntryStep), entry);
      fraction = hn::IfVecThenElse(is_after, halves(length * line_.table(Line::scale)[last] >> 16),
                                   fraction);
    }
    if (!is_all_shown_) entry |= where([&](Ints offset) HWY_ATTR { return is_hidden(offset); });
  }

  /// The line's tables, as their low halves and their high ones.
  alignas(
      16) std::array<std::array<std::array<std::uint16_t, kMostSpans>, 2>, Line::kTables> tables_;
  std::array<std::uint32_t, kMostSpans> ends_;  ///< The last offset of each span, in both halves.
  std::uint32_t last_;
  int entry_at_zero_;
  bool is_plain_;  ///< Padded, with no gaps and no ends to mend.
#endif

  Line line_;
  Extend extend_;
  bool is_all_shown_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
