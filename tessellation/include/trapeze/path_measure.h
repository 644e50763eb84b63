#pragma once

#include <trapeze/api.h>
#include <trapeze/path.h>

#include <memory>

namespace trapeze {

/// Distances along a path, the same to the bit on every machine. Moves between its contours count
/// for nothing. It is immutable, cheap to copy, and safe to use from several threads at once.
class TRAPEZE_API PathMeasure {
 public:
  /// A place on the path.
  struct Station {
    Point point;
    Point tangent;  ///< Of length 1. At a corner, that of the segment which starts there.
  };

  /// Throws an `Error` for a coordinate that is NaN or past the limit of paths.
  explicit PathMeasure(const Path& path);

  /// Of all the contours together.
  double length() const;
  /// Whether the path is a single closed contour.
  bool is_loop() const;
  /// The place `distance` from the start, or the nearer end. A path of no length gives its first
  /// point, or else the origin, heading along x. Throws an `Error` for NaN.
  Station at(double distance) const;

 private:
  struct TRAPEZE_LOCAL Table;
  std::shared_ptr<const Table> table_;
};

}  // namespace trapeze
