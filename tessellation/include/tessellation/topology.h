#pragma once

#include <trapeze/triangles.h>

#include <array>
#include <cstddef>

namespace trapeze {

/// How many triangles that many corners make. Throws an `Error` if some are left over.
std::size_t triangle_count(std::size_t corners, Topology topology);

/// Which corners the triangle `index` has.
constexpr std::array<std::size_t, 3> triangle_corners(std::size_t index, Topology topology) {
  if (topology == Topology::triangles) return {3 * index, 3 * index + 1, 3 * index + 2};
  return {topology == Topology::fan ? 0 : index, index + 1, index + 2};
}

}  // namespace trapeze
