#pragma once

#include <cstdint>
#include <vector>

namespace trapeze {

/// How a stroke ends.
enum class Cap : std::uint8_t { butt, round, square };

/// How a stroke turns a corner.
enum class Join : std::uint8_t { miter, round, bevel };

/// How a path is stroked. Lengths are in the path's own units, so a transform shapes the pen too.
struct Pen {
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

  /// Throws an `Error` that names the first member that is out of range.
  void check() const;

  friend bool operator==(const Pen&, const Pen&) = default;
};

}  // namespace trapeze
