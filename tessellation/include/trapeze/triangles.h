#pragma once

#include <trapeze/geometry.h>
#include <trapeze/transform.h>
#include <trapeze/trapezoid.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace trapeze {

/// How a list of corners makes triangles.
enum class Topology : std::uint8_t {
  triangles,  ///< Every three make one.
  strip,      ///< Each makes one with the two before it.
  fan,        ///< Each makes one with the one before it and the first.
};

/// How many triangles that many corners make. Throws an `Error` if some are left over.
std::size_t triangle_count(std::size_t corners, Topology topology);

/// Which corners the triangle `index` has.
constexpr std::array<std::size_t, 3> triangle_corners(std::size_t index, Topology topology) {
  if (topology == Topology::triangles) return {3 * index, 3 * index + 1, 3 * index + 2};
  return {topology == Topology::fan ? 0 : index, index + 1, index + 2};
}

/// Replaces `trapezoids` with those of each triangle in turn. They overlap where the triangles do.
void tessellate_triangles(std::span<const Point> corners, Topology topology,
                          const Transform& transform, std::vector<Trapezoid>& trapezoids);

}  // namespace trapeze
