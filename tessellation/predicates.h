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

/// The first fixed-point y, from `now` on and above `end`, at which `left` belongs on the right of
/// `right`; otherwise `end`. Where they meet, the one that heads further right belongs there.
///
/// Sample rows lie on the fixed-point grid, so splitting at the next grid line puts no sample on
/// the wrong side of the crossing.
inline Fixed first_passing(const Line& left, const Line& right, Fixed now, Fixed end) {
  if (std::max(left.a.x, left.b.x) <= std::min(right.a.x, right.b.x) || end <= now) return end;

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

}  // namespace trapeze::tessellation
