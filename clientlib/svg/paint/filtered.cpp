#include "filtered.h"

#include "svg/filters/run.h"

namespace trapeze::svg {
namespace {

using filters::Plan;
using filters::Raster;
using filters::RasterFactory;

/// Pixels to the inch of a filter on paper.
constexpr double kPrintResolution = 300;

// A page would record every step, and needs only the last. So they run in memory.
Raster run_for_print(const Plan& plan, const Node& node, const RasterFactory& page) {
  const Box& box = plan.tasks.back().box;
  return page.computed(box, ColorSpace::srgb, [&] {
    Painter painter(box.size());
    const RasterFactory memory(painter.budget(), memory_device());
    return memory.read(run(plan, node, painter, memory), box, ColorSpace::srgb);
  });
}

}  // namespace

void draw_filtered(Painter& painter, const Node& node, Canvas& canvas) {
  const RasterFactory rasters(painter.budget(), canvas.target().device());
  const bool is_print = rasters.device()->capabilities().keeps_vectors;
  const double density = is_print ? std::max(1.0, kPrintResolution / canvas.resolution()) : 1;
  const Plan plan =
      filters::make_plan(*node.filters, canvas.transform(), canvas.clip_bounds(), density);
  if (plan.tasks.empty()) return;
  painter.budget().spend_on_filter(plan.work / (density * density));

  Raster result = is_print ? run_for_print(plan, node, rasters) : run(plan, node, painter, rasters);
  if (plan.grid.to_target != Transform{}) {
    // Interpolation fades the edge over a pixel, which a cut at the box would fade again.
    result = rasters.stored(result, result.box);
    result.box = filters::grown(result.box, {1, 1});
  }
  const Canvas::Scope restores = canvas.scope();
  canvas.set_transform(plan.grid.to_target);
  result.draw(canvas);
}

}  // namespace trapeze::svg
