#include <trapeze/tessellator.h>

#include <tessellation/cutter.h>
#include "boundary.h"
#include "extent.h"

namespace trapeze {

struct Tessellator::Stages : tessellation::Cutter {
  /// Tangles are cut too, so every path has them.
  std::span<const Trapezoid> trapezoids(const Tessellation& how) {
    return cut(how).value_or(std::span<const Trapezoid>());
  }
};

Tessellator::Tessellator() : stages_(std::make_unique<Stages>()) {}
Tessellator::Tessellator(Tessellator&&) noexcept = default;
Tessellator& Tessellator::operator=(Tessellator&&) noexcept = default;
Tessellator::~Tessellator() = default;

std::span<const Trapezoid> Tessellator::fill(const Path& path, FillRule rule,
                                             const Tessellation& how) {
  stages_->fill(path, rule, how);
  return stages_->trapezoids(how);
}

std::span<const Trapezoid> Tessellator::stroke(const Path& path, const Pen& pen,
                                               const Tessellation& how) {
  stages_->stroke(path, pen, how);
  return stages_->trapezoids(how);
}

Path Tessellator::outline(const Path& path, const Pen& pen, const Tessellation& how) {
  Path rim;
  for (const auto& loop : tessellation::boundary_of(stroke(path, pen, how))) rim.add_polygon(loop);
  const std::optional<Transform> to_path = how.transform.inverse();
  return to_path ? Path().add_path(rim, *to_path) : Path();
}

Rect Tessellator::bounds(const Path& path, const Pen& pen, const Tessellation& how) {
  const std::span<const Trapezoid> trapezoids = stroke(path, pen, how);
  tessellation::Extent extent;
  for (const Trapezoid& trapezoid : trapezoids) {
    for (const Point corner : tessellation::corners_of(trapezoid)) extent.include(corner);
  }
  return trapezoids.empty() ? Rect{} : extent.rect();
}

bool Tessellator::hits(Point point, const Path& path, FillRule rule, const Tessellation& how) {
  return stages_->hits(point, path, rule, how);
}

bool Tessellator::hits(Point point, const Path& path, const Pen& pen, const Tessellation& how) {
  return stages_->hits(point, path, pen, how);
}

}  // namespace trapeze
