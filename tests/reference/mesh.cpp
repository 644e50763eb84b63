#include "reference/mesh.h"

#include <algorithm>
#include <array>
#include <functional>

namespace trapeze::reference {
namespace {

__extension__ using Huge = __int128;
using Corners = std::array<FixedVertex, 3>;
using Bytes = std::array<int, 4>;

Huge side_of(const FixedVertex& from, const FixedVertex& to, Huge x, Huge y) {
  return Huge{to.x - from.x} * (y - from.y) - Huge{to.y - from.y} * (x - from.x);
}

Huge center_of(int pixel) {
  return Huge{pixel} * 256 + 128;
}

// A centre on an edge counts as if it lay a little to the right, and far less below.
bool covers_center(const Corners& corners, int x, int y) {
  int sum = 0;
  for (int i = 0; i < 3; ++i) {
    const FixedVertex& from = corners.at(i);
    const FixedVertex& to = corners.at((i + 1) % 3);
    Huge side = side_of(from, to, center_of(x), center_of(y));
    if (side == 0) side = from.y != to.y ? from.y - to.y : to.x - from.x;
    sum += side > 0 ? 1 : side < 0 ? -1 : 0;
  }
  return std::abs(sum) == 3;
}

/// In 16.16, from values in 24.8.
std::int32_t interpolate(const Corners& corners,
                         const std::function<int(const FixedVertex&)>& value, int x, int y) {
  const FixedVertex& a = corners[0];
  const FixedVertex& b = corners[1];
  const FixedVertex& c = corners[2];
  const auto weighted = [&](int column, int row) {
    const Huge at_x = center_of(column);
    const Huge at_y = center_of(row);
    return 256 * (value(a) * side_of(b, c, at_x, at_y) + value(b) * side_of(c, a, at_x, at_y) +
                  value(c) * side_of(a, b, at_x, at_y));
  };
  const auto rounded = [area = side_of(a, b, c.x, c.y)](Huge sum) {
    const Huge twice = 2 * (area < 0 ? -area : area);
    const Huge dividend = 2 * (area < 0 ? -sum : sum) + twice / 2;
    return dividend / twice - (dividend % twice < 0 ? 1 : 0);
  };
  const Offset first{a.x >> 8, a.y >> 8};
  const Huge start = weighted(first.x, first.y);
  return static_cast<std::int32_t>(rounded(start) +
                                   rounded(weighted(first.x + 1, first.y) - start) * (x - first.x) +
                                   rounded(weighted(first.x, first.y + 1) - start) * (y - first.y));
}

std::int32_t plus(std::int32_t value, int more) {
  return static_cast<std::int32_t>(std::int64_t{value} + more);
}

int product(int a, int b) {
  return (a * b + 127) / 255;
}

int channel_of(std::uint32_t color, int channel) {
  return static_cast<int>(color >> 8 * channel & 255);
}

int read_texture(const Image& texture, Quality quality, std::int32_t u, std::int32_t v,
                 int channel) {
  const auto texel = [&](int x, int y) {
    return channel_of(texture
                          .pixel(std::clamp(x, 0, texture.size().width - 1),
                                 std::clamp(y, 0, texture.size().height - 1))
                          .argb,
                      channel);
  };
  if (quality == Quality::fast) return texel(u >> 16, v >> 16);
  const int x = plus(u, 128 - 32768) >> 8;
  const int y = plus(v, 128 - 32768) >> 8;
  const auto mix = [](int from, int to, int position) {
    return (from * (256 - (position & 255)) + to * (position & 255) + 128) / 256;
  };
  const auto column = [&](int at) { return mix(texel(at, y >> 8), texel(at, (y >> 8) + 1), y); };
  return mix(column(x >> 8), column((x >> 8) + 1), x);
}

Bytes source_at(const Corners& corners, Quality quality, const Image* texture, int x, int y) {
  Bytes color;
  for (int channel = 3; channel >= 0; --channel) {
    const auto value = [&](const FixedVertex& corner) {
      return 256 * channel_of(corner.color, channel);
    };
    color.at(channel) = std::clamp(plus(interpolate(corners, value, x, y), 32768) >> 16, 0, 255);
    if (channel < 3) color.at(channel) = product(color.at(channel), color[3]);
  }
  if (texture == nullptr) return color;
  const std::int32_t u = interpolate(corners, &FixedVertex::u, x, y);
  const std::int32_t v = interpolate(corners, &FixedVertex::v, x, y);
  for (int channel = 0; channel < 4; ++channel)
    color.at(channel) = product(color.at(channel), read_texture(*texture, quality, u, v, channel));
  return color;
}

}  // namespace

Image draw_mesh(Image dest, const Mesh& mesh, const Image* texture) {
  const Box area = intersection(mesh.area, Box::of(dest.size()));
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
    const Corners corners{mesh.vertices[mesh.indices[i]], mesh.vertices[mesh.indices[i + 1]],
                          mesh.vertices[mesh.indices[i + 2]]};
    for (int y = area.top; y < area.bottom; ++y) {
      for (int x = area.left; x < area.right; ++x) {
        if (!covers_center(corners, x, y)) continue;
        const Bytes source = source_at(corners, mesh.quality, texture, x, y);
        std::uint32_t result = 0;
        for (int channel = 0; channel < 4; ++channel) {
          const int kept = product(channel_of(dest.pixel(x, y).argb, channel), 255 - source[3]);
          result |= static_cast<std::uint32_t>(std::min(source.at(channel) + kept, 255))
                    << 8 * channel;
        }
        dest.set_pixel(x, y, {result});
      }
    }
  }
  return dest;
}

RandomMesh::RandomMesh(Dice& dice, Size size)
    : area(Box::of(size)), quality(dice.pick({Quality::fast, Quality::good})) {
  if (dice.one_in(3)) area = area.moved({dice.between(-9, 9), dice.between(-9, 9)});
  const auto number = [&](int pixels, std::int32_t reach) {
    if (dice.one_in(30)) return dice.pick({-reach, reach, dice.between(-reach, reach)});
    return dice.one_in(2) ? 128 * dice.between(-4, 2 * pixels + 4)
                          : dice.between(-512, 256 * pixels + 512);
  };
  for (int triangles = dice.between(1, 6); triangles > 0; --triangles) {
    const bool has_one_color = dice.one_in(2);
    const int texels = dice.between(0, 2);  // Anywhere, all the same, or pixel for pixel.
    const Offset shift{256 * dice.between(-9, 3), 256 * dice.between(-9, 3)};
    for (int corner = 0; corner < 3; ++corner) {
      const auto [red, green, blue, alpha] = dice.color();
      FixedVertex vertex{number(size.width, Mesh::kReach), number(size.height, Mesh::kReach),
                         number(9, Mesh::kTextureReach), number(9, Mesh::kTextureReach),
                         std::uint32_t{alpha} << 24 | red << 16 | green << 8 | blue};
      const auto near = [](int texel) {
        return std::clamp(texel, -Mesh::kTextureReach, Mesh::kTextureReach);
      };
      if (corner > 0 && has_one_color) vertex.color = vertices.back().color;
      if (corner > 0 && texels == 1)
        std::tie(vertex.u, vertex.v) = std::pair(vertices.back().u, vertices.back().v);
      if (texels == 2)
        std::tie(vertex.u, vertex.v) =
            std::pair(near(vertex.x + shift.x), near(vertex.y + shift.y));
      vertices.push_back(vertex);
      const int last = static_cast<int>(vertices.size()) - 1;
      indices.push_back(dice.one_in(8) ? dice.between(0, last) : last);
    }
  }
}

}  // namespace trapeze::reference
