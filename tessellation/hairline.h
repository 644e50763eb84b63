#pragma once

#include "boundary.h"
#include "polygon.h"

#include <trapeze/composite.h>
#include <trapeze/transform.h>

#include <optional>
#include <span>
#include <vector>

namespace trapeze::tessellation {

/// Outlines the thinnest stroke whose samples are 8-connected, to be merged with one that may slip
/// between them.
///
/// Its pen is Hobby's diamond, one sample wide and high. Such diamonds around the samples touch at
/// their tips, so a path cannot get from one to any but a neighbour. A line takes one sample from
/// each column or row, as Bresenham's does. The ends are cut off, so that dashes keep their gaps.
class Hairline {
 public:
  /// `mirrored` makes the outline wind anticlockwise.
  void start(Depth depth, bool mirrored);

  /// Whether a round pen that `transform` shapes has too little room for the diamond.
  bool outgrows(double radius, const Transform& transform) const;

  /// Adds the outline for a polyline in device pixels, moved by `offset`.
  void add(std::span<const Point> spine, Point offset, const Extent& view, Polygon& polygon);

 private:
  Point left_tip(Point step) const;
  void emit(const Extent& view, Polygon& polygon);

  Point half_;  ///< Half of the widest gaps between samples.
  bool mirrored_ = false;
  std::optional<Point> speck_;  ///< The last one drawn.
  std::vector<Point> spine_;
  Loop loop_;
};

}  // namespace trapeze::tessellation
