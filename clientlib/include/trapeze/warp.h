#pragma once

#include <trapeze/api.h>
#include <trapeze/pixmap.h>

#include <optional>

namespace trapeze {

/// How far, in pixels, each node of a grid moves. The grid is spread evenly over a pixmap, from
/// corner to corner, so it has at least 2 by 2 nodes. Each cell moves as two triangles, parted by
/// the diagonal from its top left. Where cells fold over, the later in reading order is on top.
using DisplacementMesh = Pixmap<Point>;

/// For each pixel of a pixmap of `size`, the point that `mesh` moves to its centre, if any.
/// Throws an `Error` for too few nodes and for NaN.
TRAPEZE_API Pixmap<std::optional<Point>> warp_origins(Size size, const DisplacementMesh& mesh);

/// `pixmap`, moved by `mesh`. Each pixel takes the value at its origin, or `outside` for none.
template <typename T>
Pixmap<T> warp(const Pixmap<T>& pixmap, const DisplacementMesh& mesh,
               const std::type_identity_t<T>& outside = {}) {
  return warp_origins(pixmap.size(), mesh).mapped([&](const std::optional<Point>& origin) {
    return origin ? pixmap.at(static_cast<int>(origin->x), static_cast<int>(origin->y)) : outside;
  });
}

/// The same for colours, mixed between pixels' centres as `Quality::good` mixes them.
TRAPEZE_API Pixmap<Premultiplied> warp_smoothly(const Pixmap<Premultiplied>& pixels,
                                                const DisplacementMesh& mesh,
                                                Premultiplied outside = {});

}  // namespace trapeze
