#include <trapeze/tessellator.h>

#include "flatten.h"
#include "monotone.h"
#include "stroke.h"
#include "sweep.h"

#include <trapeze/error.h>

namespace trapeze {
namespace {

tessellation::View view_of(const Tessellation& how) {
  constexpr double kFinest = 1.0 / 4096;
  if (!(how.flatness > 0)) throw Error("flatness must be positive");
  // The margin leaves room for samples that are taken beside their pixel.
  const auto [left, top, right, bottom] = how.view;
  return {how.transform,
          {{left - 1.0, top - 1.0}, {right + 1.0, bottom + 1.0}},
          std::clamp(how.flatness, kFinest, 1 / kFinest)};
}

}  // namespace

struct Tessellator::Stages {
  std::span<const Trapezoid> cut_polygon(FillRule rule) {
    trapezoids.clear();
    if (polygon.contour_count() != 1 ||
        !tessellation::tessellate_monotone(polygon.contour(0), trapezoids)) {
      sweep.tessellate(polygon, rule, trapezoids);
    }
    return trapezoids;
  }

  std::vector<Point> points;
  tessellation::Stroker stroker;
  tessellation::Polygon polygon;
  tessellation::Sweep sweep;
  std::vector<Trapezoid> trapezoids;
};

Tessellator::Tessellator() : stages_(std::make_unique<Stages>()) {}
Tessellator::Tessellator(Tessellator&&) noexcept = default;
Tessellator& Tessellator::operator=(Tessellator&&) noexcept = default;
Tessellator::~Tessellator() = default;

std::span<const Trapezoid> Tessellator::fill(const Path& path, FillRule rule,
                                             const Tessellation& how) {
  stages_->polygon.clear();
  tessellation::flatten(path, view_of(how), stages_->points, stages_->polygon);
  return stages_->cut_polygon(rule);
}

std::span<const Trapezoid> Tessellator::stroke(const Path& path, const Pen& pen,
                                               const Tessellation& how) {
  pen.check();
  stages_->polygon.clear();
  stages_->stroker.stroke(path, pen, view_of(how), stages_->polygon);
  return stages_->cut_polygon(FillRule::nonzero);
}

}  // namespace trapeze
