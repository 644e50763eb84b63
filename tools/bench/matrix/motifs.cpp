#include "cell.h"
#include "dice.h"

#include <trapeze/trigonometry.h>

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::bench::matrix {
namespace {

/// A closed contour whose distance from its centre varies in waves.
struct Blob {
  Point center;
  Point radii;
  int segments;
  int lobes;
  double depth;      ///< Of the bays between the lobes, as a part of the radius.
  double roughness;  ///< The same for each corner's own jitter.
};

/// As in real artwork, most segments are short and a few are long.
std::vector<Point> corners_of(const Blob& blob, Dice& dice) {
  std::vector<double> turns;
  double whole = 0;
  for (int i = 0; i < blob.segments; ++i) {
    const double step = dice.up_to(1);
    turns.push_back(whole += 0.05 + step * step * step);
  }
  const double phase = dice.up_to(360);
  std::vector<Point> corners;
  for (const double turn : turns) {
    const double degrees = 360 * turn / whole;
    const double bay = (1 + direction(blob.lobes * degrees + phase).x) / 2;
    const Point ray = direction(degrees) * (1 - blob.depth * bay - dice.up_to(blob.roughness));
    corners.push_back(blob.center + Point{ray.x * blob.radii.x, ray.y * blob.radii.y});
  }
  return corners;
}

/// One cubic from each corner to the next. It is smooth at two corners in three.
void add_curve(Path& path, const std::vector<Point>& corners) {
  const std::size_t count = corners.size();
  const auto at = [&](std::size_t i) { return corners[i % count]; };
  path.move_to(at(0));
  for (std::size_t i = count; i < 2 * count; ++i) {
    const Point chord = at(i + 1) - at(i);
    const auto handle = [&](std::size_t end) {
      const Point tangent = end % 3 == 0 ? chord : at(end + 1) - at(end - 1);
      return tangent * (length(chord) / length(tangent) / 3);
    };
    path.cubic_to(at(i) + handle(i), at(i + 1) - handle(i + 1), at(i + 1));
  }
  path.close();
}

/// The first blob is the body, and the others are holes in it.
Path curved(const std::vector<Blob>& blobs) {
  Dice dice;
  Path path;
  for (const Blob& blob : blobs) {
    std::vector<Point> corners = corners_of(blob, dice);
    if (!path.empty()) std::ranges::reverse(corners);
    add_curve(path, corners);
  }
  return path;
}

constexpr Point kMiddle{0.5, 0.5};

/// 154 cubics in one contour.
Path leaf() {
  return curved({{kMiddle, {0.56, 0.56}, 154, 7, 0.55, 0.1}});
}

/// 282 cubics in 38 contours.
Path shell() {
  std::vector<Blob> blobs{{kMiddle, {0.52, 0.38}, 60, 9, 0.12, 0.05}};
  for (int i = 0; i < 37; ++i) {
    // The holes follow a sunflower's spiral.
    const Point ray = direction(137.5 * i) * std::sqrt((i + 0.5) / 37);
    blobs.push_back({kMiddle + Point{0.42 * ray.x, 0.22 * ray.y}, {0.028, 0.105}, 6, 2, 0.1, 0.2});
  }
  return curved(blobs);
}

/// 320 cubics in 4 contours.
Path fern() {
  std::vector<Blob> blobs{{kMiddle, {0.54, 0.54}, 284, 13, 0.65, 0.05}};
  for (int i = 0; i < 3; ++i)
    blobs.push_back({kMiddle + direction(120.0 * i) * 0.08, {0.06, 0.06}, 12, 3, 0.4, 0.1});
  return curved(blobs);
}

/// 1,110 lines in 21 contours: three continents and a band of islands.
Path map() {
  std::vector<Blob> blobs{{{0.68, 0.38}, {0.34, 0.26}, 460, 7, 0.45, 0.05},
                          {{0.18, 0.34}, {0.19, 0.21}, 290, 5, 0.5, 0.06},
                          {{0.32, 0.66}, {0.11, 0.2}, 144, 3, 0.4, 0.07}};
  for (int i = 0; i < 18; ++i) {
    const int column = i / 3;
    blobs.push_back({{0.5 + 0.09 * column, 0.68 + 0.07 * (i % 3)}, {0.025, 0.02}, 12, 2, 0.4, 0.3});
  }
  Dice dice;
  Path path;
  for (const Blob& blob : blobs) path.add_polygon(corners_of(blob, dice));
  return path;
}

}  // namespace

std::vector<Motif> motifs() {
  std::vector<Motif> all;
  for (const Action action : {Action::nonzero, Action::stroke}) {
    const std::string verb = action == Action::stroke ? "stroke_" : "fill_";
    all.push_back({verb + "box", action, Form::box});
    all.push_back({verb + "rect", action, Form::rect});
    all.push_back({verb + "rect_rotated", action, Form::rect, true});
    all.push_back({verb + "rounded", action, Form::rounded});
    all.push_back({verb + "rounded_rotated", action, Form::rounded, true});
    all.push_back({verb + "triangle", action, Form::polygon, false, 3});
    for (const int corners : {10, 20, kMostCorners}) {
      const std::string name = fmt::format("{}polygon{}", verb, corners);
      all.push_back({name, action, Form::polygon, false, corners});
      if (action != Action::stroke)
        all.push_back({name + "_evenodd", Action::evenodd, Form::polygon, false, corners});
    }
    for (const auto& [name, figure] :
         {std::pair{"leaf", leaf()}, {"shell", shell()}, {"fern", fern()}, {"map", map()}}) {
      all.push_back({verb + name, action, Form::figure, false, 0, figure});
    }
  }
  return all;
}

/// Like icons, they are opaque in the middle and fade to nothing at the corners.
Tiles make_tiles(int size) {
  Dice dice;
  Tiles tiles;
  for (Image& tile : tiles) {
    tile = Image({size, size});
    const std::uint8_t blue = dice.color().blue;
    for (int y = 0; y < size; ++y) {
      for (int x = 0; x < size; ++x) {
        const Point at{(x + 0.5) / size, (y + 0.5) / size};
        const double alpha = std::clamp(6 - 10 * length(at - kMiddle), 0.0, 1.0);
        tile.set_pixel(x, y,
                       premultiply({to_channel(at.x), to_channel(at.y), blue, to_channel(alpha)}));
      }
    }
  }
  return tiles;
}

}  // namespace trapeze::bench::matrix
