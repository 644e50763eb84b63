#pragma once

#include "reference/dice.h"

#include <trapeze/image.h>
#include <values/mesh.h>

#include <vector>

namespace trapeze::reference {

/// What a mesh makes of `dest`, by docs/pixels.md, a pixel at a time. The texture is null for none.
Image draw_mesh(Image dest, const Mesh& mesh, const Image* texture);

/// Triangles of every kind that a back end tells apart, over a target of `size`.
struct RandomMesh {
  RandomMesh(Dice& dice, Size size);

  Mesh on(SurfaceId target, SurfaceId texture) const {
    return {target, area, texture, quality, vertices, indices};
  }

  Box area;
  Quality quality;
  std::vector<FixedVertex> vertices;
  std::vector<std::uint32_t> indices;
};

}  // namespace trapeze::reference
