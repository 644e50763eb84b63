#include "figure.h"

#include <values/trapezoids.h>

#include "cubics.h"
#include "curve_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace trapeze::print {
namespace {

/// Viewers keep coordinates in fixed point too, so nothing further out than this is written.
constexpr double kFar = limits::kSurfaceSide;

bool is_near(const Path& path) {
  return std::ranges::all_of(
      path.points(), [](Point p) { return std::abs(p.x) <= kFar && std::abs(p.y) <= kFar; });
}

/// Adds the rows where left has not passed right, clockwise, so that the nonzero rule unites them.
void add_trapezoid(Path& path, const Trapezoid& trapezoid, Point offset) {
  const Line& left = trapezoid.left;
  const Line& right = trapezoid.right;
  if (!has_rows(trapezoid)) return;
  double top = trapezoid.top.to_double();
  double bottom = trapezoid.bottom.to_double();
  const double top_width = x_at(right, top) - x_at(left, top);
  const double bottom_width = x_at(right, bottom) - x_at(left, bottom);
  if (top_width <= 0 && bottom_width <= 0) return;
  if (top_width < 0 || bottom_width < 0) {
    const double crossing = std::lerp(top, bottom, top_width / (top_width - bottom_width));
    (top_width < 0 ? top : bottom) = crossing;
  }
  const auto corner = [&](const Line& side, double y) { return Point{x_at(side, y), y} + offset; };
  path.add_polygon(std::array{corner(left, top), corner(right, top), corner(right, bottom),
                              corner(left, bottom)});
}

/// The pen's own outline, made finer than a screen needs and then smoothed into few curves.
Path rim_of(const Stroked& stroke, const Transform& shift) {
  // An error that no printer shows on a wide stroke would change the weight of a thin one.
  const double width = stroke.pen->width * stroke.how.transform.largest_scale();
  const double tolerance = std::clamp(width / 8, 0.01, 0.04);
  Tessellation how = stroke.how;
  how.flatness = std::min(how.flatness, tolerance / 2);
  how.only_samples = false;
  const Path rim = Tessellator().outline(*stroke.path, *stroke.pen, how);
  return fit_curves(Path().add_path(rim, shift * how.transform), tolerance);
}

// Viewers leave out the square cap of a contour with no length.
bool has_dot(const Path& path) {
  struct {
    Point start;
    bool is_dot = false;
    bool found = false;

    void move(Point to) {
      found = std::exchange(is_dot, true) || found;
      start = to;
    }
    void line(Point to) { is_dot = is_dot && to == start; }
    void cubic(Point a, Point b, Point to) { is_dot = is_dot && a == start && b == a && to == a; }
  } contours;
  emit_cubics(path, contours);
  return contours.found || contours.is_dot;
}

std::optional<Stroke> plain_stroke(const Stroked& stroked, const Transform& shift) {
  Pen pen = *stroked.pen;
  if (pen.brush || pen.cap == Cap::triangle || pen.join == Join::miter_clip ||
      (pen.cap == Cap::square && has_dot(*stroked.path))) {
    return {};
  }
  const Transform whole = shift * stroked.how.transform;
  const double scale = whole.largest_scale();
  Transform shape{whole.xx / scale, whole.yx / scale, whole.xy / scale, whole.yy / scale};
  const double roundness = std::abs(shape.determinant());
  if (roundness > 1 - 1e-9) shape = {};

  // The numbers must survive being written with a few decimals.
  constexpr double kFinest = 1e-3;
  const auto is_written = [&](double length) { return length >= kFinest && length <= kFar; };
  pen.width *= scale;
  pen.dash_offset *= scale;
  // Viewers disagree on the phase of a list whose length is odd.
  if (const std::vector<double> once = pen.dashes; once.size() % 2 != 0)
    pen.dashes.insert(pen.dashes.end(), once.begin(), once.end());
  double period = 0;
  for (double& dash : pen.dashes) period += dash *= scale;
  if (period == 0) pen.dashes.clear();
  if (!(roundness >= kFinest) || !is_written(pen.width) || (period > 0 && !is_written(period)))
    return {};
  if (period > 0) pen.dash_offset -= period * std::floor(pen.dash_offset / period);

  const Offset moved{static_cast<int>(shift.x0), static_cast<int>(shift.y0)};
  Stroke stroke{Path().add_path(*stroked.path, shape.inverse().value() * whole), std::move(pen),
                shape, stroked.how.view.moved(moved)};
  return is_near(stroke.path) ? std::optional(std::move(stroke)) : std::nullopt;
}

}  // namespace

Figure figure_of(const Original& original, std::span<const Trapezoid> trapezoids, Point offset) {
  const Transform shift = Transform::translation(offset.x, offset.y);
  if (const auto* lettering = std::get_if<PlacedText>(&original)) {
    return PlacedText{lettering->text, shift * lettering->to_pixels};
  }
  if (const auto* stroke = std::get_if<Stroked>(&original)) {
    if (auto plain = plain_stroke(*stroke, shift)) return std::move(*plain);
    return Outline{rim_of(*stroke, shift)};
  }
  if (const auto* fill = std::get_if<Filled>(&original)) {
    Outline outline{Path().add_path(*fill->path, shift * fill->to_pixels), fill->rule};
    if (is_near(outline.path)) return outline;
  }
  Outline outline{.is_exact = true};
  for (const Trapezoid& trapezoid : trapezoids) add_trapezoid(outline.path, trapezoid, offset);
  return outline;
}

Outline outline_of(const Figure& figure) {
  if (const auto* stroke = std::get_if<Stroke>(&figure)) {
    return {rim_of(
        {&stroke->path, &stroke->pen, {.transform = stroke->to_pixels, .view = stroke->view}}, {})};
  }
  const auto* lettering = std::get_if<PlacedText>(&figure);
  if (lettering == nullptr) return std::get<Outline>(figure);
  Outline outline;
  for (const GlyphRun& run : lettering->text.runs()) {
    const Transform from_em = run.glyph_transform * Transform::scaling(run.size, run.size);
    if (from_em.determinant() == 0) continue;
    for (const Glyph& glyph : run.glyphs) {
      if (run.typeface.is_colored(glyph.index)) continue;
      const Transform place = Transform::translation(glyph.position.x, glyph.position.y) * from_em;
      outline.path.add_path(run.typeface.outline(glyph.index), lettering->to_pixels * place);
    }
  }
  return outline;
}

}  // namespace trapeze::print
