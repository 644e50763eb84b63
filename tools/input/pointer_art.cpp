#include "input/pointer_art.h"

#include <trapeze/canvas.h>

#include <cmath>
#include <vector>

namespace trapeze::input {
namespace {

/// The point lies in the middle of a square with twice this side, in units.
constexpr double kReach = 24;

Path outline(const std::vector<Point>& corners, double degrees = 0) {
  return Path().add_path(Path().add_polygon(corners), Transform::rotation(degrees));
}

Path double_arrow(double degrees) {
  return outline(
      {{-10, 0}, {-5, -5}, {-5, -1}, {5, -1}, {5, -5}, {10, 0}, {5, 5}, {5, 1}, {-5, 1}, {-5, 5}},
      degrees);
}

Path beam(double degrees) {
  return outline({{-4, -9},
                  {4, -9},
                  {4, -7},
                  {1, -7},
                  {1, 7},
                  {4, 7},
                  {4, 9},
                  {-4, 9},
                  {-4, 7},
                  {-1, 7},
                  {-1, -7},
                  {-4, -7}},
                 degrees);
}

Path hand() {
  return outline({{-1, 0},
                  {1, 0},
                  {2, 1},
                  {2, 7},
                  {10, 9},
                  {11, 11},
                  {10, 17},
                  {8, 20},
                  {0, 20},
                  {-6, 12},
                  {-5, 10},
                  {-2, 12},
                  {-2, 1}});
}

/// Around the point. A name with no shape of its own gets the nearest.
Path art_for(const std::string& name) {
  const auto is = [&](auto... names) { return ((name == names) || ...); };
  if (is("text")) return beam(0);
  if (is("vertical-text")) return beam(90);
  if (is("pointer", "grab", "grabbing")) return hand();
  if (is("crosshair", "cell")) return Path().add_rect({-9, -1, 18, 2}).add_rect({-1, -9, 2, 18});
  if (is("move", "all-scroll")) return double_arrow(0).add_path(double_arrow(90));
  if (is("ew-resize", "e-resize", "w-resize", "col-resize")) return double_arrow(0);
  if (is("nwse-resize", "nw-resize", "se-resize")) return double_arrow(45);
  if (is("ns-resize", "n-resize", "s-resize", "row-resize")) return double_arrow(90);
  if (is("nesw-resize", "ne-resize", "sw-resize")) return double_arrow(135);
  if (is("wait", "progress")) return outline({{-6, -9}, {6, -9}, {1, 0}, {6, 9}, {-6, 9}, {-1, 0}});
  return outline({{0, 0}, {11, 11}, {6.5, 11}, {9, 17}, {6.5, 18}, {4, 12}, {0, 15.5}});
}

}  // namespace

PointerShape with_image(const PointerShape& shape, double scale) {
  if (!shape.image.bytes().empty()) return shape;
  if (shape.name == "none") return {shape.name, Image({1, 1})};
  const auto reach = static_cast<int>(std::ceil(kReach * scale));
  const Surface surface(memory_device(1), {2 * reach, 2 * reach});
  Canvas canvas(surface);
  canvas.translate(reach, reach);
  canvas.scale(scale, scale);
  const Path art = art_for(shape.name);
  canvas.set_source(Color::rgb(0xFFFFFF));
  canvas.set_pen({.width = 2, .join = Join::round});
  canvas.stroke(art);
  canvas.set_source(Color::rgb(0x000000));
  canvas.fill(art);
  return {shape.name, surface.read(), {reach, reach}};
}

}  // namespace trapeze::input
