#pragma once

#include <trapeze/api.h>
#include <trapeze/geometry.h>
#include <trapeze/transform.h>
#include <trapeze/trapezoid.h>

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

/// Replaces `trapezoids` with those of each triangle in turn. They overlap where the triangles do.
TRAPEZE_API void tessellate_triangles(std::span<const Point> corners, Topology topology,
                                      const Transform& transform,
                                      std::vector<Trapezoid>& trapezoids);

}  // namespace trapeze
