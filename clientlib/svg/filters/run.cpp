#include "run.h"

#include "pixel_effects.h"
#include "svg/tree/tint.h"

#include <trapeze/limits.h>

namespace trapeze::svg::filters {
namespace {

Source moved(const Source& source, Point by) {
  return source.transformed(Transform::translation(by.x, by.y));
}

bool fits_device(const Convolution& kernel, Offset stride) {
  double gain = 0;
  for (const double weight : kernel.weights) gain += std::abs(weight);
  return kernel.bias == 0 && !kernel.keeps_alpha && stride == Offset{1, 1} &&
         gain < trapeze::limits::kKernelGain;
}

/// Makes the result of one step. A raster stays in the colour space that it has for as long as the
/// other would give the same.
struct StepRunner {
  NodePainter& painter;
  const RasterFactory& rasters;
  const Node& node;
  const Grid& grid;
  const Step& step;
  const Task& task;
  const std::vector<Raster>& results;

  Raster input(std::size_t index) const {
    return results[step.inputs[index]].cut(index == 0 ? task.window : task.box);
  }

  Levels levels_of(const Raster& raster) const {
    return {step.space == ColorSpace::linear && !raster.is_valid_in(ColorSpace::linear)};
  }
  /// The space that the pixels of `raster` are in while this step reads them.
  ColorSpace space_of(const Raster& raster) const {
    return levels_of(raster).decodes ? ColorSpace::srgb : step.space;
  }

  /// The first input, for a step that only spreads what there is.
  Raster input_to_spread() const {
    const Raster raster = input(0);
    return raster.tint ? raster : rasters.converted(raster, space_of(raster));
  }

  /// `raster`, with `edges` beyond the window, over all of `box`.
  Raster extended(const Raster& raster, Extend edges, const Box& box) const {
    const Raster plain = rasters.stored(raster, edges == Extend::none ? raster.box : task.window);
    return plain.view(plain.source.extended(edges), box);
  }

  /// What `change` makes of the task's box of `start`.
  template <typename Change>
  Raster changed(const Raster& start, ColorSpace result_space, const Change& change,
                 const Box& scratch = {}) const {
    const auto make = [&] {
      Pixels pixels = rasters.read(start, task.box, space_of(start));
      change(pixels);
      return pixels;
    };
    return rasters.computed(task.box, result_space, make, scratch);
  }

  Raster operator()(const Content& /*content*/) const {
    Raster raster = rasters.drawn(task.box, [&](Canvas& canvas) {
      canvas.concat(grid.from_user);
      painter.draw_content(node, canvas);
    });
    raster.tint = node.filters->content_tint;
    return raster;
  }

  Raster operator()(const Drawing& drawing) const {
    return rasters.drawn(task.box, [&](Canvas& canvas) {
      canvas.concat(grid.from_user);
      for (const Node& other : drawing.nodes) painter.draw(other, canvas);
    });
  }

  Raster operator()(const Flood& flood) const {
    return {flood.color, task.box, ColorSpace::srgb, opaque(flood.color)};
  }

  Raster operator()(const Silhouette& silhouette) const {
    Raster shape = input(0);
    if (shape.tint == silhouette.color) return shape;
    Raster raster = rasters.drawn(task.box, [&](Canvas& canvas) {
      canvas.clip(Path().add_rect(rect_of(shape.box)));
      canvas.set_source(silhouette.color);
      canvas.mask(shape.source);
    });
    raster.tint = opaque(silhouette.color);
    return raster;
  }

  Raster operator()(const Shift& shift) const {
    const Point by = grid.vector(shift.by);
    const Offset whole{static_cast<int>(by.x), static_cast<int>(by.y)};
    Raster raster = input(0);
    if (by == Point{1.0 * whole.x, 1.0 * whole.y}) {
      raster.source = moved(raster.source, by);
      raster.box = raster.box.moved(whole);
      return raster;
    }
    raster = rasters.stored(raster, raster.box);
    return raster.view(moved(raster.source, by), task.box);
  }

  Raster operator()(const Tile& /*tile*/) const {
    if (task.window.contains(task.box) || input(0).box.empty()) return input(0);
    // A tile is whole pixels, and is stretched a little so that the period is exact.
    const Rect exact =
        grid.from_user.map_bounds(node.filters->steps[step.inputs[0]].subregion.value());
    const Transform stretch = onto(exact) * onto(rect_of(task.window)).inverse().value();
    const Raster tiles = extended(input(0), Extend::repeat, task.box);
    return stretch.is_finite() ? tiles.view(tiles.source.transformed(stretch), task.box) : tiles;
  }

  Raster operator()(const Stack& stack) const {
    std::vector<Raster> layers;
    for (std::size_t i = 0; i < step.inputs.size(); ++i) {
      if (Raster layer = input(i); !layer.box.empty()) layers.push_back(std::move(layer));
    }
    const bool needs_below = stack.op == Operator::in || stack.op == Operator::atop;
    const bool is_cutout = stack.op == Operator::in || stack.op == Operator::out;
    if (layers.empty() || (needs_below && input(0).box.empty()) ||
        (is_cutout && input(1).box.empty()))
      return {};
    if (layers.size() == 1) return layers[0];

    const Raster& top = layers.back();
    const bool blends = describe(stack.op).blends || stack.op == Operator::add;
    const bool keeps_top_colors =
        is_cutout || (top.tint && !blends && std::ranges::all_of(layers, [&](const Raster& layer) {
                        return layer.tint == top.tint;
                      }));
    const bool is_srgb =
        std::ranges::all_of(layers,
                            [](const Raster& layer) { return layer.space == ColorSpace::srgb; }) ||
        std::ranges::any_of(layers, [&](const Raster& layer) { return levels_of(layer).decodes; });
    const ColorSpace space = keeps_top_colors ? top.space : is_srgb ? ColorSpace::srgb : step.space;

    Raster raster = rasters.drawn(task.box, [&](Canvas& canvas) {
      for (const Raster& layer : layers) {
        (keeps_top_colors ? layer : rasters.converted(layer, space)).draw(canvas);
        canvas.set_operator(stack.op);
        // The device mixes sRGB as light with more than 8 bits, and nothing is read back.
        canvas.set_linear_light(!keeps_top_colors && space != step.space);
      }
    });
    raster.space = space;
    if (keeps_top_colors) raster.tint = top.tint;
    return raster;
  }

  Raster operator()(const GaussianBlur& blur) const {
    if (input(0).box.empty()) return {};
    const Point sigma = grid.deviation(blur);
    const auto blurred = [&](const Raster& sharp) {
      const Raster raster = extended(sharp, blur.edges, task.box);
      return raster.view(raster.source.blurred(sigma.x, sigma.y), task.box);
    };
    const Raster old = input_to_spread();
    if (old.tint || !levels_of(old).decodes) return blurred(old);

    const Raster whole = rasters.stored(old, old.box);
    const auto blurred_plane = [&](bool fine) {
      const Raster plane = rasters.computed(old.box, ColorSpace::linear, [&] {
        Pixels pixels = rasters.read(whole, old.box, ColorSpace::srgb);
        split_light(pixels, fine);
        return pixels;
      });
      return rasters.read(blurred(plane), task.box, ColorSpace::linear);
    };
    const auto join = [&] {
      Pixels pixels = blurred_plane(false);
      join_light(blurred_plane(true), pixels);
      return pixels;
    };
    return rasters.computed(task.box, ColorSpace::srgb, join, task.box);
  }

  Raster operator()(const Morphology& morphology) const {
    const auto [x, y] = task.reach;
    const Raster old = input_to_spread();
    Raster raster = rasters.filtered(
        old, morphology.dilates ? ImageFilter::dilate(x, y) : ImageFilter::erode(x, y), task.box,
        std::max(x, y));
    raster.tint = old.tint;
    return raster;
  }

  Raster operator()(const ColorMatrix& matrix) const {
    if (const Levels levels = levels_of(input(0)); levels.decodes) {
      return changed(input(0), ColorSpace::srgb,
                     [&](Pixels& result) { mix(matrix, levels, result); });
    }
    Raster raster = rasters.filtered(rasters.converted(input(0), step.space),
                                     ImageFilter::color_matrix(matrix), task.box, 0);
    raster.space = step.space;
    return raster;
  }

  Raster operator()(const Convolution& kernel) const {
    const Box padded = grown(task.box, task.reach);
    const Levels levels = levels_of(input(0));
    const ColorSpace space = space_of(input(0));
    Raster old = extended(rasters.converted(input(0), space), kernel.edges, padded);
    old.space = space;
    old.tint.reset();
    const Offset stride = grid.stride(kernel.spacing);
    if (!levels.decodes && old.source.surface() && fits_device(kernel, stride)) {
      const Offset off_centre =
          kernel.target - Offset{kernel.order.width / 2, kernel.order.height / 2};
      old = rasters.stored(old, padded);
      return old.view(moved(old.source.convolved(kernel.order, kernel.weights),
                            {1.0 * off_centre.x, 1.0 * off_centre.y}),
                      task.box);
    }
    return changed(
        {}, space,
        [&](Pixels& result) {
          convolve(kernel, stride, levels, rasters.read(old, padded, space), result);
        },
        padded);
  }

  Raster operator()(const Transfer& tables) const {
    return changed(input(0), space_of(input(0)),
                   [&](Pixels& result) { transfer(tables, levels_of(input(0)), result); });
  }

  Raster operator()(const Arithmetic& sum) const {
    const Raster first = input(0);
    const Raster second = input(1);
    return changed(
        first, space_of(levels_of(first).decodes ? first : second),
        [&](Pixels& result) {
          combine(sum, levels_of(second), rasters.read(second, task.box, space_of(second)),
                  levels_of(first), result);
        },
        task.box);
  }

  Raster operator()(const Displacement& displacement) const {
    const Raster old = input(0);
    if (old.box.empty()) return {};
    return changed(
        rasters.converted(input(1), step.space), old.space,
        [&](Pixels& result) {
          displace(displacement, grid, rasters.read(old, old.box, old.space), result);
        },
        old.box);
  }

  Raster operator()(const Lighting& lighting) const {
    const Raster relief = input(0);
    const Box box = intersection(task.window, task.frame);
    return changed(
        {}, step.space,
        [&](Pixels& result) {
          illuminate(lighting, grid, step.space, rasters.read(relief, box, relief.space), result);
        },
        box);
  }

  Raster operator()(const Turbulence& turbulence) const {
    return changed({}, step.space, [&](Pixels& result) { make_noise(turbulence, grid, result); });
  }
};

}  // namespace

Raster run(const Plan& plan, const Node& node, NodePainter& painter, const RasterFactory& rasters) {
  const std::vector<Step>& steps = node.filters->steps;
  std::vector<Raster> results(steps.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Task& task = plan.tasks[i];
    if (task.box.empty()) continue;
    const StepRunner runner{painter, rasters, node, plan.grid, steps[i], task, results};
    results[i] = std::visit(runner, steps[i].effect).cut(task.box);
    // Or each reader would compute it again.
    if (task.readers > 1) results[i] = rasters.stored(results[i], results[i].box);
    for (const std::size_t input : steps[i].inputs) {
      if (plan.tasks[input].last_reader == i) results[input] = {};
    }
  }
  return rasters.converted(results.back(), ColorSpace::srgb);
}

}  // namespace trapeze::svg::filters
