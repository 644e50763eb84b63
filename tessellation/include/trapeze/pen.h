#pragma once

#include <trapeze/api.h>
#include <trapeze/path.h>

#include <cstdint>
#include <optional>
#include <vector>

namespace trapeze {

/// How a stroke ends. All but `butt` reach half a width past the end.
enum class Cap : std::uint8_t { butt, round, square, triangle };

/// How a stroke turns a corner. `miter_clip` cuts a miter off at its limit, and makes no bevel of
/// it.
enum class Join : std::uint8_t { miter, round, bevel, miter_clip };

/// A shape to draw with: whatever `shape` fills. It may be concave, in pieces or away from its
/// origin, which is the point that follows the path. It keeps its heading as it goes.
struct Brush {
  Path shape;
  FillRule rule = FillRule::nonzero;

  friend bool operator==(const Brush&, const Brush&) = default;
};

/// How a path is stroked. Lengths are in the path's own units, so a transform shapes the pen too.
struct TRAPEZE_API Pen {
  double width = 1;
  Cap cap = Cap::butt;
  Join join = Join::miter;
  /// A miter longer than this many widths becomes a bevel. At least 1.
  double miter_limit = 4;
  /// Lengths drawn and skipped in turn. An odd number of them counts twice; none, or only zeros,
  /// makes the stroke solid.
  std::vector<double> dashes;
  /// How far into the dashes each contour starts.
  double dash_offset = 0;
  /// Takes the place of the width, the caps and the joins.
  std::optional<Brush> brush;

  /// Sets the dashes and their offset to repeat `bits`, each `bit_length` long and drawn if set.
  /// Throws an `Error` if none is set, or the length is not positive.
  void set_stipple(const std::vector<bool>& bits, double bit_length = 1);

  /// The farthest that a stroke without a brush gets from its path, in half widths.
  double reach() const;

  /// Throws an `Error` that names the first member that is out of range.
  void check() const;

  friend bool operator==(const Pen&, const Pen&) = default;
};

}  // namespace trapeze
