// Exact questions about lines that run downwards, from `a` to `b`.
#pragma once

#include <trapeze/trapezoid.h>

#include <algorithm>
#include <cstdint>

namespace trapeze::tessellation {

/// Holds a product of three differences of coordinates.
__extension__ using Wide = __int128;

constexpr std::int64_t distance(Fixed from, Fixed to) {
  return std::int64_t{to.raw} - from.raw;
}

/// Positive if `point` lies right of the line, negative if left.
constexpr Wide side_of(const Line& line, FixedPoint point) {
  return Wide{distance(line.a.x, point.x)} * distance(line.a.y, line.b.y) -
         Wide{distance(line.a.y, point.y)} * distance(line.a.x, line.b.x);
}

/// The first fixed-point y, from `now` on and above a later `end`, at which `left` belongs on the
/// right of `right`; otherwise `end`. Where they meet, the one that heads further right belongs
/// there.
///
/// Sample rows lie on the fixed-point grid, so splitting at the next grid line puts no sample on
/// the wrong side of the crossing.
[[gnu::noinline]] inline Fixed first_passing(const Line& left, const Line& right, Fixed now,
                                             Fixed end) {
  // Times both heights, `left` leads by `lead` now, and by `gain` more on each step down.
  const std::int64_t left_height = distance(left.a.y, left.b.y);
  const std::int64_t right_height = distance(right.a.y, right.b.y);
  const Wide left_run = Wide{distance(left.a.x, left.b.x)} * right_height;
  const Wide right_run = Wide{distance(right.a.x, right.b.x)} * left_height;
  const Wide gain = left_run - right_run;
  const Wide lead = Wide{distance(right.a.x, left.a.x)} * left_height * right_height +
                    left_run * distance(left.a.y, now) - right_run * distance(right.a.y, now);
  if (lead > 0) return now;
  if (gain <= 0 || lead + gain * (distance(now, end) - 1) < 0) return end;
  return {static_cast<std::int32_t>(now.raw + static_cast<std::int64_t>((gain - 1 - lead) / gain))};
}

/// A line, and what it takes to estimate it. Between its points that is good to within `kDoubt`.
struct SlopedLine : Line {
  static constexpr double kDoubt = 0x1p-17;

  double slope;

  static SlopedLine through(FixedPoint top, FixedPoint bottom) {
    return {{top, bottom},
            static_cast<double>(distance(top.x, bottom.x)) /
                static_cast<double>(distance(top.y, bottom.y))};
  }

  double x_at(double y) const { return a.x.raw + slope * (y - a.y.raw); }
};

/// The same answer, for any `end`. Estimates give it unless they are too close to call.
inline Fixed first_passing(const SlopedLine& left, const SlopedLine& right, Fixed now, Fixed end) {
  constexpr double kDoubt = 4 * SlopedLine::kDoubt;
  const auto gap_at = [&](double y) { return right.x_at(y) - left.x_at(y); };
  const double gap = gap_at(now.raw);
  const double last_gap = gap_at(end.raw - 1.0);
  const bool share_top = (left.a.x.raw == right.a.x.raw) & (left.a.y.raw == right.a.y.raw);
  const bool apart = (gap > kDoubt) | share_top;
  if ((apart & (last_gap > kDoubt)) | (end <= now)) return end;
  if (gap > kDoubt && last_gap < -kDoubt) {
    const auto steps = static_cast<std::int64_t>(gap / (left.slope - right.slope));
    const auto before = static_cast<double>(now.raw + steps);
    if (gap_at(before) > kDoubt && gap_at(before + 1) < -kDoubt)
      return {static_cast<std::int32_t>(now.raw + steps + 1)};
  }
  return first_passing(static_cast<const Line&>(left), right, now, end);
}

}  // namespace trapeze::tessellation
