#pragma once

#include "text/ink.h"

#include <trapeze/composite.h>
#include <trapeze/tessellator.h>

#include <cmath>

namespace trapeze::text {

/// How a text meets the pixels.
struct Rendering {
  /// Its transform starts from the text's coordinates, and its view is the clip's box.
  Tessellation tessellation;
  Depth depth = Depth::eight;
  Stripes stripes = Stripes::none;
};

/// A position rounded to a quarter of a pixel.
struct Subpixel {
  static constexpr int kSteps = 4;

  Offset pixel;
  Offset steps;  ///< Past that pixel's corner.

  /// Requires a point near some surface.
  static Subpixel nearest(Point point) {
    // With the bias nothing is negative, so truncation rounds down.
    constexpr int kBias = 1 << 16;
    constexpr double kShift = kBias * kSteps + 0.5;
    const auto x = static_cast<unsigned>(point.x * kSteps + kShift);
    const auto y = static_cast<unsigned>(point.y * kSteps + kShift);
    return {{static_cast<int>(x / kSteps) - kBias, static_cast<int>(y / kSteps) - kBias},
            {static_cast<int>(x % kSteps), static_cast<int>(y % kSteps)}};
  }

  Point fraction() const { return Point{1.0 * steps.x, 1.0 * steps.y} / kSteps; }
  Point point() const { return Point{1.0 * pixel.x, 1.0 * pixel.y} + fraction(); }
};

/// Where the plain marks of a run fall on the target.
class Placement {
 public:
  Placement(const InkRun& run, const Rendering& rendering)
      : run_(run), to_pixels_(rendering.tessellation.transform), shape_(to_pixels_ * run.from_em) {
    shape_.x0 = shape_.y0 = 0;
    glyph_bounds_ = shape_.map_bounds(run.glyph_bounds);
    const Point shift = to_pixels_.map_vector({run.from_em.x0, run.from_em.y0});
    to_pixels_ = Transform::translation(shift.x, shift.y) * to_pixels_;
    const Box& view = rendering.tessellation.view;
    least_ = {view.left - glyph_bounds_.right() - kMargin,
              view.top - glyph_bounds_.bottom() - kMargin};
    most_ = {view.right - glyph_bounds_.x + kMargin, view.bottom - glyph_bounds_.y + kMargin};
  }

  /// From a glyph's art to pixels, with its origin at `origin`.
  Transform shape_at(Point origin) const {
    return {shape_.xx, shape_.yx, shape_.xy, shape_.yy, origin.x, origin.y};
  }

  /// Whether the glyphs are upright and small enough for a device to keep.
  bool suits_masks() const {
    constexpr double kLargestEm = 128;
    constexpr double kSide = limits::kGlyphSide - 2 * kMargin - 1;
    return shape_.xy == 0 && shape_.yx == 0 && std::abs(shape_.xx) <= kLargestEm &&
           std::abs(shape_.yy) <= kLargestEm && glyph_bounds_.width <= kSide &&
           glyph_bounds_.height <= kSide && std::abs(glyph_bounds_.x) <= kSide &&
           std::abs(glyph_bounds_.y) <= kSide;
  }

  /// Calls `visit(mark, origin)` for each mark that may touch the view.
  void for_each_visible(const auto& visit) const {
    for (const InkGlyph& mark : run_.plain) {
      const Point at = to_pixels_(mark.position);
      if (at.x > least_.x && at.x < most_.x && at.y > least_.y && at.y < most_.y) visit(mark, at);
    }
  }

 private:
  /// Pixels by which rounding and an LCD's filter may spread a glyph.
  static constexpr double kMargin = 2;

  const InkRun& run_;
  Transform to_pixels_;
  Transform shape_;
  Rect glyph_bounds_;  // In pixels, about a glyph's origin.
  Point least_;        // A glyph whose origin is not between these is out of view.
  Point most_;
};

}  // namespace trapeze::text
