#include <trapeze/warp.h>

#include <tessellation/runs.h>

#include <trapeze/triangles.h>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace trapeze {
namespace {

using Triangle = std::array<Point, 3>;

/// From the triangle (0, 0), (1, 0), (0, 1).
Transform onto(const Triangle& corners) {
  const auto [a, b, c] = corners;
  return {b.x - a.x, b.y - a.y, c.x - a.x, c.y - a.y, a.x, a.y};
}

/// Rounding to 16.16 takes the arithmetic's noise off an origin that lies between two pixels.
double snap_into(double coordinate, int length) {
  return Fixed::nearest(std::clamp(coordinate, 0.0, length - 1.0 / Fixed::kOne)).to_double();
}

void move_triangle(const Triangle& from, const Triangle& to,
                   Pixmap<std::optional<Point>>& origins) {
  std::vector<Trapezoid> shape;
  tessellate_triangles(to, Topology::triangles, {}, shape);
  const std::optional<Transform> to_unit = onto(to).inverse();
  if (!to_unit) return;
  const Transform back = onto(from) * *to_unit;
  if (!back.is_finite()) return;
  const Size size = origins.size();
  tessellation::for_each_in(
      tessellation::centers_inside(shape, origins.bounds()), [&](Offset pixel) {
        const auto [x, y] = back({pixel.x + 0.5, pixel.y + 0.5});
        origins.at(pixel.x, pixel.y) = Point{snap_into(x, size.width), snap_into(y, size.height)};
      });
}

/// `weight` is that of `b`, out of 256.
Premultiplied mix(Premultiplied a, Premultiplied b, std::uint32_t weight) {
  Premultiplied mixed;
  for (const int shift : {0, 8, 16, 24}) {
    const std::uint32_t sum =
        (a.argb >> shift & 255) * (256 - weight) + (b.argb >> shift & 255) * weight;
    mixed.argb |= (sum + 128) >> 8 << shift;
  }
  return mixed;
}

/// The pixels on either side of a coordinate, and the weight of the second.
struct Neighbors {
  Neighbors(double coordinate, int length) {
    const int steps = (Fixed::nearest(coordinate - 0.5).raw + 128) >> 8;
    first = std::max(steps >> 8, 0);
    second = std::min((steps >> 8) + 1, length - 1);
    weight = steps & 255;
  }

  int first;
  int second;
  std::uint32_t weight;
};

}  // namespace

Pixmap<std::optional<Point>> warp_origins(Size size, const DisplacementMesh& mesh) {
  const Size cells{mesh.size().width - 1, mesh.size().height - 1};
  if (cells.width < 1 || cells.height < 1) {
    throw Error(fmt::format("a displacement mesh has at least 2 by 2 nodes, not {} by {}",
                            mesh.size().width, mesh.size().height));
  }
  Pixmap<std::optional<Point>> origins(size);
  const auto before = [&](int i, int j) {
    return Point{1.0 * size.width * i / cells.width, 1.0 * size.height * j / cells.height};
  };
  const auto after = [&](int i, int j) { return before(i, j) + mesh.at(i, j); };
  for (int j = 0; j < cells.height; ++j) {
    for (int i = 0; i < cells.width; ++i) {
      for (const auto [x, y] : {Offset{i + 1, j}, Offset{i, j + 1}}) {
        move_triangle({before(i, j), before(x, y), before(i + 1, j + 1)},
                      {after(i, j), after(x, y), after(i + 1, j + 1)}, origins);
      }
    }
  }
  return origins;
}

Pixmap<Premultiplied> warp_smoothly(const Pixmap<Premultiplied>& pixels,
                                    const DisplacementMesh& mesh, Premultiplied outside) {
  const Size size = pixels.size();
  return warp_origins(size, mesh).mapped([&](const std::optional<Point>& origin) {
    if (!origin) return outside;
    const Neighbors across(origin->x, size.width);
    const Neighbors down(origin->y, size.height);
    const auto column = [&](int x) {
      return mix(pixels.at(x, down.first), pixels.at(x, down.second), down.weight);
    };
    return mix(column(across.first), column(across.second), across.weight);
  });
}

}  // namespace trapeze
