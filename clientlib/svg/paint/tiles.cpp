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

// Strips along the borders between the tiles under `area`, which hold each pixel that a border
// crosses. All is in units of a tile, and `pixel` has the size of a pixel's bounds.
Path borders_in(const Rect& area, const Rect& pixel) {
  const Rect tiles = tiles_under(area);
  const Rect span{area.x - pixel.width, area.y - pixel.height, area.width + 2 * pixel.width,
                  area.height + 2 * pixel.height};
  Path strips;
  for (int column = 1; column < tiles.width; ++column)
    strips.add_rect({tiles.x + column - pixel.width, span.y, 2 * pixel.width, span.height});
  for (int row = 1; row < tiles.height; ++row)
    strips.add_rect({span.x, tiles.y + row - pixel.height, span.width, 2 * pixel.height});
  return strips;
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
  const Rect area = overlap(seen, from_user->map_bounds(ink));
  const Rect tiles = tiles_under(area);
  // Patterns in patterns would multiply the count.
  const double most = in_tiles_ ? 1 : 4;
  if (tiles.width <= most && tiles.height <= most && tiles.width * tiles.height <= most) {
    const Path borders = borders_in(area, from_target->map_bounds({0, 0, 1, 1}));
    return draw_tiles(pattern, tiles, Path().add_path(borders, to_user), ink, canvas);
  }

  const Size size = tile_size(to_target, canvas.target());
  const Reservation held = budget_.reserve(size);
  const Surface surface(canvas.target().device(), size);
  Canvas tile(surface);
  tile.scale(size.width / pattern.size.x, size.height / pattern.size.y);
  draw(*pattern.content, tile);
  // At the best quality, a page keeps the tile's shapes. In a speck no one would see them.
  constexpr double kMostTilesInPixel = 4;
  const bool is_print = surface.device()->capabilities().keeps_vectors &&
                        from_target->largest_scale() <= kMostTilesInPixel;
  return Source(surface)
      .extended(Extend::repeat)
      .with_quality(is_print ? Quality::best : Quality::good)
      .transformed(to_user * Transform::scaling(1.0 / size.width, 1.0 / size.height));
}

Source Painter::draw_tiles(const Pattern& pattern, const Rect& tiles, const Path& borders,
                           const Rect& ink, Canvas& canvas) {
  const bool are_many = tiles.width * tiles.height > 1;
  const auto draw_each = [&](Edges tile_edges) {
    for (int row = 0; row < tiles.height; ++row) {
      for (int column = 0; column < tiles.width; ++column) {
        const Canvas::Scope restores = canvas.scope();
        canvas.concat(pattern.transform);
        canvas.translate((tiles.x + column) * pattern.size.x, (tiles.y + row) * pattern.size.y);
        canvas.set_edges(tile_edges);
        if (are_many) canvas.clip(Path().add_rect({0, 0, pattern.size.x, pattern.size.y}));
        draw(*pattern.content, canvas);
      }
    }
  };
  const Reservation held = reserve_group(ink, canvas);
  const bool was_in_tiles = std::exchange(in_tiles_, in_tiles_ || are_many);
  canvas.begin_group(ink);
  draw_each(Edges::sharp);
  if (are_many && !canvas.target().device()->capabilities().keeps_vectors) {
    // A pixel on a border has only one tile's part so far. Drawn seamlessly, it has both.
    canvas.set_edges(Edges::sharp);
    canvas.clip(borders);
    const Reservation strips = reserve_group(ink, canvas);
    canvas.set_operator(Operator::src);
    canvas.begin_seamless(ink);
    canvas.clip(borders);
    draw_each(Edges::smooth);
    canvas.end_group();
  }
  in_tiles_ = was_in_tiles;
  return canvas.take_group();
}

}  // namespace trapeze::svg
