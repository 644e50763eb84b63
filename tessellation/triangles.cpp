#include <trapeze/triangles.h>

#include "monotone.h"
#include "polygon.h"

#include <tessellation/topology.h>
#include <trapeze/error.h>
#include <trapeze/limits.h>

#include <fmt/core.h>
#include <values/lifetime.h>

namespace trapeze {

std::size_t triangle_count(std::size_t corners, Topology topology) {
  if (topology == Topology::triangles ? corners % 3 != 0 : corners == 1 || corners == 2) {
    throw Error(fmt::format("{} corners do not make whole triangles", corners));
  }
  return topology == Topology::triangles || corners == 0 ? corners / 3 : corners - 2;
}

void tessellate_triangles(std::span<const Point> corners, Topology topology,
                          const Transform& transform, std::vector<Trapezoid>& trapezoids) {
  constexpr double kSide = limits::kSurfaceSide;
  const tessellation::Extent everywhere{{-kSide, -kSide}, {kSide, kSide}};
  auto& polygon = per_thread<tessellation::Polygon>();
  trapezoids.clear();
  for (std::size_t i = 0, count = triangle_count(corners.size(), topology); i < count; ++i) {
    const auto [a, b, c] = triangle_corners(i, topology);
    polygon.clear();
    polygon.add_contour(
        std::array{transform(corners[a]), transform(corners[b]), transform(corners[c])},
        everywhere);
    // Only rounding on the rim of the range can twist a triangle, and only one too thin to see.
    if (polygon.contour_count() > 0)
      tessellation::tessellate_monotone(polygon.contour(0), trapezoids);
  }
}

}  // namespace trapeze
