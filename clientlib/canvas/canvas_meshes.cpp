// Indexed triangles. They go to the device as mesh requests, and not as composite ones.

#include "canvas_state.h"

#include <trapeze/error.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace trapeze {
namespace {

std::int32_t to_mesh_units(double pixels, std::int32_t reach, std::string_view field) {
  const double scaled = pixels * Mesh::kOne + 0.5;
  if (!(std::abs(scaled) <= reach))
    throw Error(fmt::format("a vertex's {} must be within {} pixels of 0, not {}", field,
                            reach / Mesh::kOne, pixels));
  const auto truncated = static_cast<std::int32_t>(scaled);
  return truncated - (truncated > scaled ? 1 : 0);
}

/// The vertices that some triangles use, in the target's pixels.
class PlacedMesh {
 public:
  PlacedMesh(std::span<const MeshVertex> vertices, std::span<const std::uint32_t> indices,
             const Transform& transform)
      : indices_(indices) {
    if (indices.size() % 3 != 0)
      throw Error(
          fmt::format("each triangle takes three indices, and there are {}", indices.size()));
    if (indices.empty()) return;
    const auto [least, most] = std::ranges::minmax(indices);
    if (most >= vertices.size())
      throw Error(fmt::format("index {} is past the last of {} vertices", most, vertices.size()));
    first_ = least;
    vertices_.resize(most - least + 1);
    numbers_.assign(vertices_.size(), kUnused);
    // Half the reach leaves room to move it onto any layer.
    constexpr std::int32_t kReach = Mesh::kReach / 2;
    for (const std::uint32_t index : indices) {
      if (std::exchange(numbers_[index - first_], 0) != kUnused) continue;
      const auto& [position, color, texel] = vertices[index];
      const Point at = transform(position);
      const FixedVertex& placed = vertices_[index - first_] = {
          to_mesh_units(at.x, kReach, "position"), to_mesh_units(at.y, kReach, "position"),
          to_mesh_units(texel.x, Mesh::kTextureReach, "texel"),
          to_mesh_units(texel.y, Mesh::kTextureReach, "texel"),
          std::uint32_t{color.alpha} << 24 | color.red << 16 | color.green << 8 | color.blue};
      bounds_ =
          hull(bounds_,
               Box::of({1, 1}, {placed.x >> Mesh::kFractionBits, placed.y >> Mesh::kFractionBits}));
    }
    std::ranges::fill(numbers_, kUnused);
  }

  const Box& bounds() const { return bounds_; }

  /// `area` is in the target's pixels, and inside the layer.
  void draw(const Layer& layer, const Box& area, const Surface* texture, Quality quality) {
    if (DeviceState::of(*layer.surface.device()).has_extensions())
      return send(layer, area, texture, quality);
    const std::shared_ptr<Device> memory = memory_device();
    const Box part = area.moved(-layer.origin);
    const Layer copy{Surface(memory, layer.surface.read(part)), area.origin()};
    const auto copied =
        texture != nullptr ? std::optional(Surface(memory, texture->read())) : std::nullopt;
    send(copy, area, copied ? &*copied : nullptr, quality);
    layer.surface.write(copy.surface.read().view(), part.origin());
  }

 private:
  static constexpr std::uint32_t kUnused = ~0U;

  // Each request has only its own vertices, numbered in the order of their first use.
  void send(const Layer& layer, const Box& area, const Surface* texture, Quality quality) {
    std::vector<FixedVertex> vertices;
    std::vector<std::uint32_t> indices;
    vertices.reserve(std::min(vertices_.size(), Mesh::kMostIndices));
    for (auto rest = indices_; !rest.empty(); rest = rest.subspan(indices.size())) {
      indices.resize(std::min(rest.size(), Mesh::kMostIndices));
      vertices.clear();
      for (std::size_t i = 0; i < indices.size(); ++i) {
        std::uint32_t& number = numbers_[rest[i] - first_];
        if (number == kUnused) {
          number = static_cast<std::uint32_t>(vertices.size());
          FixedVertex& vertex = vertices.emplace_back(vertices_[rest[i] - first_]);
          vertex.x -= layer.origin.x * Mesh::kOne;
          vertex.y -= layer.origin.y * Mesh::kOne;
        }
        indices[i] = number;
      }
      for (const std::uint32_t index : rest.first(indices.size()))
        numbers_[index - first_] = kUnused;
      DeviceState::of(*layer.surface.device())
          .draw_mesh({layer.surface.id(), area.moved(-layer.origin),
                      texture != nullptr ? texture->id() : SurfaceId::none, quality, vertices,
                      indices});
    }
  }

  std::span<const std::uint32_t> indices_;
  std::uint32_t first_ = 0;  ///< The least index, which is where the next two start.
  std::vector<FixedVertex> vertices_;
  std::vector<std::uint32_t> numbers_;  ///< In the request that is being made.
  Box bounds_;
};

bool has_color(const Surface& surface) {
  return describe(surface.format()).bytes_per_pixel == 4;
}

}  // namespace

void Canvas::Impl::draw_mesh(std::span<const MeshVertex> vertices,
                             std::span<const std::uint32_t> indices, const Surface* texture) {
  PlacedMesh mesh(vertices, indices, state.transform);
  const Box area = intersection(intersection(mesh.bounds(), state.clip.box), state.layer.bounds());
  const Quality quality =
      state.quality == Quality::mipmap ? Quality::good : state.quality.value_or(Quality::good);
  if (area.empty()) return paint({Premultiplied{}}, area, 1);

  if (state.op == Operator::over && !state.clip.step && !state.linear_light &&
      recorder == nullptr && has_color(state.layer.surface) && !state.layer.surface.is_seamless() &&
      (texture == nullptr || texture->id() != state.layer.surface.id())) {
    if (state.drawn) *state.drawn = hull(*state.drawn, area.moved(-state.layer.origin));
    return mesh.draw(state.layer, area, texture, quality);
  }
  const Layer group{Surface(target.device(), area.size()), area.origin()};
  mesh.draw(group, area, texture, quality);
  paint(group.as_source().operand(), area, 1);
}

void Canvas::draw_mesh(std::span<const MeshVertex> vertices,
                       std::span<const std::uint32_t> indices) {
  impl_->draw_mesh(vertices, indices, nullptr);
}

void Canvas::draw_mesh(std::span<const MeshVertex> vertices, std::span<const std::uint32_t> indices,
                       const Surface& texture) {
  impl_->check_device(*texture.device());
  if (!has_color(texture)) throw Error("a mesh's texture must be argb32 or xrgb32");
  impl_->draw_mesh(vertices, indices, &texture);
}

}  // namespace trapeze
