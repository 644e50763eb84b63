#pragma once

#include <rasterizer/spans.h>
#include <trapeze/geometry.h>
#include <values/outline.h>

#include <optional>

namespace trapeze::rasterizer {

/// An upright rectangle, as the columns and rows of depth 8's samples that it holds. A pixel's
/// coverage is a product of two counts, so it needs no edges.
struct Rectangle {
  /// Whole pixels.
  static Rectangle of(const Box& box);
  /// The part in `clip` of an outline that has moved by `offset`, if that is a rectangle.
  static std::optional<Rectangle> of(const Outline& outline, FixedPoint offset, const Box& clip);

  /// Lists its next few rows and gives them up. False if none was left.
  bool take_band(Spans& spans);

  Box samples;
};

}  // namespace trapeze::rasterizer
