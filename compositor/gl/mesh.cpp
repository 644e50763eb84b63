// Drivers differ in which pixels a triangle covers and in how they interpolate. So the triangles
// are cut into tiles here, and shaders/mesh.frag only looks up bits and adds integers.
//
// A tile's list is its length, and two texels for each triangle: a bit for each of the tile's
// pixels, and where the triangle's planes are among the request's details.

#include "gl/mesh.h"

#include "gl/input.h"
#include "triangle.h"

#include <algorithm>
#include <bit>

namespace trapeze::compositor::gl {
namespace {

constexpr Size kMeshTile = Tiling::kTile;
static_assert(kMeshTile.width * kMeshTile.height == 8 * sizeof(Texel));
constexpr std::size_t kMostTouches = 1 << 19;
constexpr std::size_t kMostTouchesInTile = 4096;

/// A triangle's pixels in one tile.
struct Touch {
  Offset tile;
  std::int32_t planes;
  Texel bits{};
};

Texel texel_of(std::uint32_t a, std::uint32_t b, std::uint32_t c = 0, std::uint32_t d = 0) {
  return std::bit_cast<Texel>(std::array{a, b, c, d});
}

void add_planes(const Triangle& triangle, bool is_nearest, std::vector<Texel>& details) {
  const auto [blue, green, red, alpha] = triangle.colors();
  for (const auto part : {&FixedPlane::origin, &FixedPlane::dx, &FixedPlane::dy})
    details.push_back(texel_of(red.*part, green.*part, blue.*part, alpha.*part));
  const auto [u, v] = triangle.texels(is_nearest);
  details.insert(details.end(), {texel_of(u.origin, v.origin), texel_of(u.dx, v.dx, u.dy, v.dy)});
}

/// In the order of their tiles, and within a tile in the mesh's.
std::vector<Touch> find_touches(const MeshJob& job, std::vector<Texel>& details) {
  std::vector<Touch> touches;
  // The last touch in each column of tiles.
  std::vector<std::size_t> latest(job.area.right / kMeshTile.width + 1);
  for (std::size_t first = 0; first < job.mesh.indices.size(); first += 3) {
    const Triangle triangle(job.mesh, first);
    const Box box = intersection(triangle.bounds(), job.area);
    if (box.empty() || triangle.cross() == 0) continue;
    check(job.cancellation);
    const auto planes = static_cast<std::int32_t>(details.size());
    add_planes(triangle, job.mesh.quality == Quality::fast, details);
    triangle.for_each_span(box, [&](int y, int left, int right) {
      for (int end = 0; left < right; left = end) {
        const Offset tile{left / kMeshTile.width, y / kMeshTile.height};
        std::size_t& index = latest[tile.x];
        if (index >= touches.size() || touches[index].tile != tile ||
            touches[index].planes != planes) {
          if ((index = touches.size()) == kMostTouches) throw Unsupported();
          touches.push_back({tile, planes});
        }
        end = std::min(right, (tile.x + 1) * kMeshTile.width);
        const int bit = y % kMeshTile.height * kMeshTile.width + left % kMeshTile.width;
        touches[index].bits[bit / 32] |=
            static_cast<std::int32_t>(((1U << (end - left)) - 1) << bit % 32);
      }
    });
  }
  std::ranges::stable_sort(
      touches, {}, [](const Touch& touch) { return std::pair(touch.tile.y, touch.tile.x); });
  return touches;
}

}  // namespace

void add_mesh(const MeshJob& job, const Texture& target, const Texture* texture, Batch& batch) {
  const std::int32_t weight_bits = job.mesh.quality == Quality::fast ? 0 : 0xFFFF;
  Record record{
      .head = {.settings = {Texel{texture != nullptr ? 1 : 0, weight_bits, kMeshTile.width}}}};
  std::vector<Tiling::Tile> tiles;
  std::vector<Texel> lists;
  for (const Touch& touch : find_touches(job, record.details)) {
    const Box box = intersection(
        Box::of(kMeshTile, {touch.tile.x * kMeshTile.width, touch.tile.y * kMeshTile.height}),
        Box::of(target.size()));
    if (tiles.empty() || tiles.back().box != box) {
      tiles.push_back({box, lists.size(), 1});
      lists.emplace_back();
    }
    if (++lists[tiles.back().first][0] > static_cast<int>(kMostTouchesInTile)) throw Unsupported();
    lists.insert(lists.end(), {touch.bits, Texel{touch.planes}});
    tiles.back().size += 2;
  }
  if (tiles.empty()) return;

  Box bounds;
  for (const Tiling::Tile& tile : tiles) bounds = hull(bounds, tile.box);
  const Input before =
      write_out(part_of(target, false, Extend::none, Extend::none, {}), bounds, batch);
  Pass pass{.variant = {Stage::mesh}, .target = &target};
  pass.inputs[kMask] = before.texture;
  record.head.mask = before.head;
  if (texture != nullptr) {
    pass.inputs[kSource] = texture;
    record.head.source = part_of(*texture, false, Extend::pad, Extend::pad, {}).head;
  }
  batch.add(pass, record, tiles, lists, bounds, false);
}

}  // namespace trapeze::compositor::gl
