#pragma once

#include "text/ink.h"

#include <trapeze/canvas.h>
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
  Hinting hinting = Hinting::none;
};

/// Pixels by which rounding, an LCD's filter and hinting may spread a glyph.
constexpr double glyph_margin(Hinting hinting) {
  return hinting == Hinting::none ? 2 : 6;
}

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
    constexpr double kLargestHintedEm = 48;
    const double em = std::abs(shape_.yy);
    if (is_upright() && em >= 1 && em <= kLargestHintedEm) hinting_ = rendering.hinting;
    const double margin = glyph_margin(hinting_);
    const Box& view = rendering.tessellation.view;
    least_ = {view.left - glyph_bounds_.right() - margin,
              view.top - glyph_bounds_.bottom() - margin};
    most_ = {view.right - glyph_bounds_.x + margin, view.bottom - glyph_bounds_.y + margin};
  }

  /// What the run gets, which is none unless it is small and upright.
  Hinting hinting() const { return hinting_; }

  /// A mark's outline at size 1. Valid until the next call.
  const Path& outline(const InkGlyph& mark) const {
    if (hinting_ == Hinting::none) return mark.art->outline;
    hinted_ = run_.face->hinted_outline(mark.glyph, std::abs(shape_.yy));
    return hinted_ ? *hinted_ : mark.art->outline;
  }

  /// From a glyph's art to pixels, with its origin at `origin`.
  Transform shape_at(Point origin) const {
    return {shape_.xx, shape_.yx, shape_.xy, shape_.yy, origin.x, origin.y};
  }

  /// Whether the glyphs are upright and small enough for a device to keep.
  bool suits_masks() const {
    constexpr double kLargestEm = 128;
    const double side = limits::kGlyphSide - 2 * glyph_margin(hinting_) - 1;
    return is_upright() && std::abs(shape_.xx) <= kLargestEm && std::abs(shape_.yy) <= kLargestEm &&
           glyph_bounds_.width <= side && glyph_bounds_.height <= side &&
           std::abs(glyph_bounds_.x) <= side && std::abs(glyph_bounds_.y) <= side;
  }

  /// Calls `visit(mark, origin)` for each mark that may touch the view.
  void for_each_visible(const auto& visit) const {
    for (const InkGlyph& mark : run_.plain) {
      Point at = to_pixels_(mark.position);
      // Hinted edges lie whole pixels from the baseline, so that must lie between pixels.
      if (hinting_ != Hinting::none) at.y = std::floor(at.y + 0.5);
      if (at.x > least_.x && at.x < most_.x && at.y > least_.y && at.y < most_.y) visit(mark, at);
    }
  }

 private:
  bool is_upright() const { return shape_.xy == 0 && shape_.yx == 0; }

  const InkRun& run_;
  Transform to_pixels_;
  Transform shape_;
  Rect glyph_bounds_;  // In pixels, about a glyph's origin.
  Point least_;        // A glyph whose origin is not between these is out of view.
  Point most_;
  Hinting hinting_ = Hinting::none;
  mutable std::optional<Path> hinted_;
};

}  // namespace trapeze::text
