#include "filtered.h"

#include "svg/filters/run.h"

namespace trapeze::svg {
namespace {

using filters::Plan;
using filters::Raster;
using filters::Workshop;

/// Pixels to the inch of a filter on paper.
constexpr double kPrintResolution = 300;

// A page would record every step, and needs only the last. So they run in memory.
Raster run_for_print(const Plan& plan, const Node& node, const Workshop& page) {
  const Box& box = plan.tasks.back().box;
  return page.computed(box, ColorSpace::srgb, [&] {
    Painter painter(box.size());
    const Workshop memory(painter.budget(), memory_device());
    return memory.read(run(plan, node, painter, memory), box, ColorSpace::srgb);
  });
}

}  // namespace

void draw_filtered(Painter& painter, const Node& node, Canvas& canvas) {
  const Workshop workshop(painter.budget(), canvas.target().device());
  const bool is_print = workshop.device()->capabilities().keeps_vectors;
  const double density = is_print ? std::max(1.0, kPrintResolution / canvas.resolution()) : 1;
  const Plan plan =
      filters::make_plan(*node.filters, canvas.transform(), canvas.clip_bounds(), density);
  if (plan.tasks.empty()) return;
  painter.budget().spend_on_filter(plan.work / (density * density));

  Raster result =
      is_print ? run_for_print(plan, node, workshop) : run(plan, node, painter, workshop);
  if (plan.grid.to_target != Transform{}) {
    // Interpolation fades the edge over a pixel, which a cut at the box would fade again.
    result = workshop.stored(result, result.box);
    result.box = filters::grown(result.box, {1, 1});
  }
  const Canvas::Scope restores = canvas.scope();
  canvas.set_transform(plan.grid.to_target);
  result.draw(canvas);
}

}  // namespace trapeze::svg
