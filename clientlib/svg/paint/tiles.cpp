// How the painter makes a source of a pattern.

#include "painter.h"

#include <trapeze/limits.h>
#include <trapeze/trigonometry.h>

#include <cmath>

namespace trapeze::svg {
namespace {

// Pixels of a tile, along each axis, for each of a page that keeps its curves.
constexpr double kPrintDensity = 4;
// A tile has at most the pixels of this many targets, or this many pixels.
constexpr double kTargetsPerTile = 4;
constexpr double kTilePixels = 1 << 20;

// The tiles that `area` touches by more than a rounding error, in units of a tile.
Rect tiles_under(const Rect& area) {
  constexpr double kSlack = 1e-9;
  const Point first{std::floor(area.x + kSlack), std::floor(area.y + kSlack)};
  return {first.x, first.y, std::ceil(area.right() - kSlack) - first.x,
          std::ceil(area.bottom() - kSlack) - first.y};
}

// The pixels along each side of a tile: as many as it covers on the target.
Size tile_size(const Transform& to_target, const Surface& target) {
  Point size{length(to_target.map_vector({1, 0})), length(to_target.map_vector({0, 1}))};
  if (target.device()->capabilities().keeps_vectors) size = size * kPrintDensity;
  const double most =
      std::max(kTilePixels, kTargetsPerTile * target.size().width * target.size().height);
  size = size * std::min(1.0, std::sqrt(most / (size.x * size.y)));
  const auto whole = [](double pixels) {
    return pixels > 1 ? static_cast<int>(
                            std::min<double>(std::round(pixels), trapeze::limits::kSurfaceSide))
                      : 1;
  };
  return {whole(size.x), whole(size.y)};
}

}  // namespace

// A few tiles are drawn where they lie, with no resampling. More are copies of one surface.
Source Painter::pattern_source(const Pattern& pattern, const Rect& ink, Canvas& canvas) {
  const Transform to_user = pattern.transform * Transform::scaling(pattern.size.x, pattern.size.y);
  const Transform to_target = canvas.transform() * to_user;
  const std::optional<Transform> from_user = to_user.inverse();
  const std::optional<Transform> from_target = to_target.inverse();
  if (!from_user || !from_target) return Color::transparent();

  const Rect seen = from_target->map_bounds(rect_of(canvas.clip_bounds()));
  const Rect tiles = tiles_under(overlap(seen, from_user->map_bounds(ink)));
  // Patterns in patterns would multiply the count.
  const double most = in_tiles_ ? 1 : 4;
  if (tiles.width <= most && tiles.height <= most && tiles.width * tiles.height <= most) {
    return draw_tiles(pattern, tiles, ink, canvas);
  }

  const Size size = tile_size(to_target, canvas.target());
  const Reservation held = budget_.reserve(size);
  const Surface surface(canvas.target().device(), size);
  Canvas tile(surface);
  tile.scale(size.width / pattern.size.x, size.height / pattern.size.y);
  draw(*pattern.content, tile);
  return Source(surface)
      .extended(Extend::repeat)
      .transformed(to_user * Transform::scaling(1.0 / size.width, 1.0 / size.height));
}

Source Painter::draw_tiles(const Pattern& pattern, const Rect& tiles, const Rect& ink,
                           Canvas& canvas) {
  const Reservation held = reserve_group(ink, canvas);
  const bool are_many = tiles.width * tiles.height > 1;
  const bool was_in_tiles = std::exchange(in_tiles_, in_tiles_ || are_many);
  canvas.begin_group(ink);
  canvas.concat(pattern.transform);
  // Sharp edges give each pixel to one tile, so that no seam shows.
  canvas.set_edges(Edges::sharp);
  for (int row = 0; row < tiles.height; ++row) {
    for (int column = 0; column < tiles.width; ++column) {
      const Canvas::Scope restores = canvas.scope();
      canvas.translate((tiles.x + column) * pattern.size.x, (tiles.y + row) * pattern.size.y);
      if (are_many) canvas.clip(Path().add_rect({0, 0, pattern.size.x, pattern.size.y}));
      draw(*pattern.content, canvas);
    }
  }
  in_tiles_ = was_in_tiles;
  return canvas.take_group();
}

}  // namespace trapeze::svg
