#include "geometry.h"

#include <trapeze/trigonometry.h>

#include <array>

namespace trapeze::svg {
namespace {

Transform without_translation(Transform transform) {
  transform.x0 = transform.y0 = 0;
  return transform;
}

bool continues(const GlyphRun& run, const GlyphRun& next) {
  return run.typeface == next.typeface && run.size == next.size &&
         run.glyph_transform == next.glyph_transform && run.right_to_left == next.right_to_left;
}

}  // namespace

Text glyphs_of(const Content& content, std::span<Cluster* const> clusters) {
  std::vector<GlyphRun> runs;
  std::string utf8;
  for (const Cluster* cluster : clusters) {
    if (!cluster->placement) continue;
    const GlyphRun& shaped = *cluster->run;
    const Transform to_user = *cluster->placement * cluster->from_run;
    GlyphRun run{shaped.typeface,
                 shaped.size,
                 {},
                 without_translation(to_user) * shaped.glyph_transform,
                 shaped.right_to_left};
    if (runs.empty() || !continues(runs.back(), run)) runs.push_back(std::move(run));
    for (const Glyph& glyph : cluster->glyphs) {
      runs.back().glyphs.push_back({glyph.index, static_cast<std::uint32_t>(utf8.size()),
                                    to_user(glyph.position), glyph.advance});
    }
    for (std::size_t i = cluster->begin; i < cluster->end; ++i) utf8 += content.characters[i].utf8;
  }
  return Text(std::move(runs), std::move(utf8));
}

std::optional<Rect> cell_bounds(const Content& content, std::span<Cluster* const> clusters) {
  Path corners;
  for (const Cluster* cluster : clusters) {
    if (!cluster->placement) continue;
    const FontMetrics& metrics = content.characters[cluster->begin].span->metrics;
    const Rect cell = cluster->placement->map_bounds(
        {0, -metrics.ascent, cluster->width, metrics.ascent + metrics.descent});
    corners.line_to({cell.x, cell.y}).line_to({cell.right(), cell.bottom()});
  }
  return corners.empty() ? std::nullopt : std::optional(corners.bounds());
}

Path line_along(const Content& content, std::span<Cluster* const> clusters, const Span& span,
                double height, double thickness) {
  // Clockwise from the top left.
  using Piece = std::array<Point, 4>;
  const auto meet = [&](Point a, Point b) { return length(a - b) <= thickness * 1e-6; };
  std::vector<Piece> pieces;
  for (const Cluster* cluster : clusters) {
    if (!cluster->placement || cluster->stretch == 0) continue;
    const Transform& place = *cluster->placement;
    const double top =
        span.drop() - content.characters[cluster->begin].span->drop() - height - thickness / 2;
    const double right = cluster->advance() / cluster->stretch;
    const Piece piece{place({0, top}), place({right, top}), place({right, top + thickness}),
                      place({0, top + thickness})};
    if (!pieces.empty() && meet(pieces.back()[1], piece[0]) && meet(pieces.back()[2], piece[3])) {
      pieces.back()[1] = piece[1];
      pieces.back()[2] = piece[2];
    } else {
      pieces.push_back(piece);
    }
  }
  Path line;
  for (const Piece& piece : pieces) line.add_polygon(piece);
  return line;
}

}  // namespace trapeze::svg
