#include "plan.h"

#include "svg/limits/filters.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <trapeze/trigonometry.h>

#include <fmt/core.h>
#include <values/match.h>

namespace trapeze::svg::filters {
namespace {

constexpr int kFar = limits::kFilterReach;
constexpr Box kEverywhere{-kFar, -kFar, kFar, kFar};

// NaN gives 0.
double within_reach(double pixels) {
  return std::isnan(pixels) ? 0 : std::clamp<double>(pixels, -kFar, kFar);
}

int whole(double pixels) {
  return static_cast<int>(within_reach(pixels));
}

Offset rounded(Point pixels) {
  return {whole(std::round(pixels.x)), whole(std::round(pixels.y))};
}

// An edge that only rounding puts past a pixel's does not gain the next.
Box pixels_under(const Rect& rect) {
  constexpr double kSlack = 1.0 / 4096;
  if (!(rect.width > 0 && rect.height > 0)) return {};
  return {whole(std::floor(rect.x + kSlack)), whole(std::floor(rect.y + kSlack)),
          whole(std::ceil(rect.right() - kSlack)), whole(std::ceil(rect.bottom() - kSlack))};
}

// Thin strokes and glyphs may stray a little from where their geometry lies.
Box pixels_of_ink(const std::optional<Rect>& ink, const Transform& transform) {
  if (!ink) return {};
  const Rect rect = transform.map_bounds(*ink);
  return pixels_under({rect.x - 1, rect.y - 1, rect.width + 2, rect.height + 2});
}

Box shifted(const Box& box, Point by) {
  return pixels_under(Transform::translation(by.x, by.y).map_bounds(rect_of(box)));
}

double area(const Box& box) {
  return box.empty() ? 0 : 1.0 * box.width() * box.height();
}

// The grid has the target's origin and its scale along each of the node's axes. So unless the node
// is slanted, or turned by other than quarters, its pixels are the target's own.
std::optional<Grid> grid_for(const Transform& transform, double density) {
  const Point scale{length({transform.xx, transform.yx}), length({transform.xy, transform.yy})};
  const Transform turn{transform.xx / scale.x, transform.yx / scale.x, transform.xy / scale.y,
                       transform.yy / scale.y};
  const auto back = turn.inverse();
  if (!back) return {};
  const Point origin = back->map_vector({transform.x0, transform.y0});
  const Transform from_user =
      Transform::scaling(density, density) * Transform{scale.x, 0, 0, scale.y, origin.x, origin.y};
  if (!from_user.inverse()) return {};
  return Grid{from_user, turn * Transform::scaling(1 / density, 1 / density), density};
}

Offset reach_of(const Effect& effect, const Grid& grid) {
  return std::visit(
      Overloaded{
          [&](const GaussianBlur& blur) {
            // Each of three boxes reads at most the deviation and one pixel more.
            const auto side = [](double sigma) { return sigma > 0 ? 3 * (whole(sigma) + 1) : 0; };
            return Offset{side(grid.deviation(blur).x), side(grid.deviation(blur).y)};
          },
          [&](const Morphology& morphology) { return rounded(grid.vector(morphology.radius)); },
          [&](const Convolution& kernel) {
            const Offset stride = grid.stride(kernel.spacing);
            return Offset{stride.x * (kernel.order.width - 1),
                          stride.y * (kernel.order.height - 1)};
          },
          [&](const Displacement& displacement) {
            const Point scale = grid.vector(displacement.scale);
            return rounded({std::abs(scale.x) / 2 + 1, std::abs(scale.y) / 2 + 1});
          },
          [&](const Lighting& lighting) { return grid.stride(lighting.spacing); },
          [](const auto&) { return Offset{}; }},
      effect);
}

// What a step takes to lie beyond the subregion of its input.
Extend edges_of(const Effect& effect) {
  return std::visit(Overloaded{[](const GaussianBlur& blur) { return blur.edges; },
                               [](const Convolution& kernel) { return kernel.edges; },
                               [](const Tile&) { return Extend::repeat; },
                               [](const auto&) { return Extend::none; }},
                    effect);
}

// Whether it may paint where no input does.
bool fills_frame(const Effect& effect) {
  return edges_of(effect) != Extend::none ||
         std::visit(
             Overloaded{[](const Flood& flood) { return flood.color.alpha > 0; },
                        [](const Arithmetic& sum) { return sum.k[3] > 0; },
                        [](const ColorMatrix& matrix) { return matrix.back() > 0; },
                        [](const Transfer& transfer) { return transfer.tables[3][0] > 0; },
                        [](const Convolution& kernel) { return kernel.bias > 0; },
                        [](const Turbulence&) { return true; },
                        [](const Lighting&) { return true; }, [](const auto&) { return false; }},
             effect);
}

// Roughly, in units of one pixel copied, with the changes of colour space that it may bring.
double cost_per_pixel(const Step& step) {
  return 4.0 * static_cast<double>(1 + step.inputs.size()) +
         std::visit(Overloaded{[](const Convolution& kernel) {
                                 return static_cast<int>(kernel.weights.size());
                               },
                               [](const Turbulence& noise) { return 12 * noise.octaves; },
                               [](const Lighting&) { return 32; }, [](const auto&) { return 4; }},
                    step.effect);
}

class Planner {
 public:
  Planner(const Filters& filters, const Grid& grid, const Box& visible)
      : filters_(filters), grid_(grid), tasks_(filters.steps.size()) {
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      const Step& step = filters.steps[i];
      Task& task = tasks_[i];
      task.frame =
          step.subregion ? pixels_under(grid.from_user.map_bounds(*step.subregion)) : kEverywhere;
      task.reach = reach_of(step.effect, grid);
      painted_.push_back(intersection(paint_of(step, task), task.frame));
    }
    // Pixels that are not the target's own are interpolated, which takes their neighbours.
    const Box shown =
        pixels_under(grid.to_target.inverse().value_or(Transform{}).map_bounds(rect_of(visible)));
    require(tasks_.size() - 1, grid.to_target == Transform{} ? shown : grown(shown, {1, 1}),
            tasks_.size());
    for (std::size_t i = tasks_.size(); i-- > 0;) {
      if (!tasks_[i].box.empty()) require_inputs(i);
    }
  }

  /// Whether no surface is too large.
  bool fits(double most_pixels) const {
    return std::ranges::all_of(surfaces_, [&](const Box& box) {
      return area(box) <= most_pixels && std::max(box.width(), box.height()) <= limits::kFilterSide;
    });
  }
  double work() const { return work_; }
  const Box& result() const { return tasks_.back().box; }
  Plan take() { return {grid_, result().empty() ? std::vector<Task>{} : std::move(tasks_), work_}; }

 private:
  Box paint_of(const Step& step, const Task& task) const {
    if (fills_frame(step.effect)) return task.frame;
    Box all;
    for (const std::size_t input : step.inputs) all = hull(all, painted_[input]);
    const auto input = [&](std::size_t index) { return painted_[step.inputs[index]]; };
    return std::visit(
        Overloaded{
            [&](const Content&) { return pixels_of_ink(filters_.content_ink, grid_.from_user); },
            [&](const Drawing& drawing) {
              for (const Node& node : drawing.nodes) {
                all = hull(all, pixels_of_ink(node.ink, grid_.from_user * node.transform));
              }
              return all;
            },
            [&](const Flood&) { return Box{}; },
            [&](const Shift& shift) { return shifted(all, grid_.vector(shift.by)); },
            [&](const Stack& stack) {
              return stack.op == Operator::in    ? intersection(input(0), input(1))
                     : stack.op == Operator::out ? input(1)
                                                 : all;
            },
            [&](const Morphology& morphology) {
              return morphology.dilates ? grown(all, task.reach) : all;
            },
            [&](const Displacement&) { return grown(input(0), task.reach); },
            [&](const auto&) { return grown(all, task.reach); }},
        step.effect);
  }

  void require(std::size_t index, const Box& box, std::size_t reader) {
    Task& task = tasks_[index];
    task.box = hull(task.box, intersection(box, painted_[index]));
    task.last_reader = std::max(task.last_reader, reader);
    ++task.readers;
  }

  void require_inputs(std::size_t index) {
    const Step& step = filters_.steps[index];
    Task& task = tasks_[index];
    Box surface = task.box;
    if (!step.inputs.empty()) {
      task.window = window_of(step, task);
      require(step.inputs[0], task.window, index);
      for (std::size_t i = 1; i < step.inputs.size(); ++i) require(step.inputs[i], task.box, index);
      surface = workspace_of(step, task);
    }
    surfaces_.insert(surfaces_.end(), {task.box, surface});
    work_ += std::max(area(task.box), area(surface)) * cost_per_pixel(step);
    if (std::holds_alternative<GaussianBlur>(step.effect)) {
      // Each pass runs in from as far away as it reaches.
      work_ +=
          4 * (area(grown(task.box, {task.reach.x, 0})) + area(grown(task.box, {0, task.reach.y})));
    }
  }

  Box window_of(const Step& step, const Task& task) const {
    if (const auto* shift = std::get_if<Shift>(&step.effect))
      return shifted(task.box, -grid_.vector(shift->by));
    const Box near = grown(task.box, task.reach);
    const Box& frame = tasks_[step.inputs[0]].frame;
    const Extend edges = edges_of(step.effect);
    if (edges == Extend::none || frame.contains(near)) return near;
    const Box inside = intersection(near, frame);
    return edges == Extend::pad && !inside.empty() ? inside : frame;
  }

  // The largest surface that a step makes on the way to its result.
  Box workspace_of(const Step& step, Task& task) const {
    if (std::holds_alternative<Morphology>(step.effect)) {
      // A radius that spans all that there is does the same as any larger one.
      const Box all = hull(task.box, intersection(task.window, painted_[step.inputs[0]]));
      task.reach = {std::min(task.reach.x, all.width()), std::min(task.reach.y, all.height())};
      const int most = std::max(task.reach.x, task.reach.y);
      return grown(task.box, {most, most});
    }
    const bool is_padded = std::holds_alternative<Convolution>(step.effect) ||
                           std::holds_alternative<Lighting>(step.effect);
    const Box padded = is_padded ? grown(task.box, task.reach) : Box{};
    return edges_of(step.effect) == Extend::none ? padded : hull(padded, task.window);
  }

  const Filters& filters_;
  Grid grid_;
  std::vector<Task> tasks_;
  std::vector<Box> painted_;  ///< Where each step may paint.
  std::vector<Box> surfaces_;
  double work_ = 0;
};

}  // namespace

Point Grid::vector(Point user) const {
  return {within_reach(user.x * from_user.xx), within_reach(user.y * from_user.yy)};
}

Point Grid::deviation(const GaussianBlur& blur) const {
  const Point sigma = vector(blur.deviation);
  const double most = trapeze::limits::kBlurSigma * std::min(density, 1.0);
  return {std::min(sigma.x, most), std::min(sigma.y, most)};
}

Offset Grid::stride(const std::optional<Point>& spacing) const {
  const Offset pixels = rounded(spacing ? vector(*spacing) : Point{density, density});
  return {std::max(pixels.x, 1), std::max(pixels.y, 1)};
}

Plan make_plan(const Filters& filters, const Transform& transform, const Box& visible,
               double density) {
  for (int halvings = 0; halvings <= limits::kFilterHalvings; ++halvings, density /= 2) {
    const std::optional<Grid> grid = grid_for(transform, density);
    if (!grid) return {};
    Planner planner(filters, *grid, visible);
    const double shown = std::min(area(planner.result()), area(visible) * density * density);
    // Only the target's own pixels earn more room, as it has had to find room for as many.
    if (!planner.fits(std::max(limits::kFilterPixels, 2 * std::min(shown, area(visible)))))
      continue;
    if (planner.work() > limits::kFilterWork + limits::kFilterWorkPerPixel * shown) {
      throw Error(ErrorKind::quota, fmt::format("a filter takes more work than the limit of {} "
                                                "units, and {} for each pixel that shows",
                                                limits::kFilterWork, limits::kFilterWorkPerPixel));
    }
    return planner.take();
  }
  throw Error(
      ErrorKind::quota,
      fmt::format(
          "a filter needs more than {} pixels, or {} along a side, even at 1/{} of the resolution",
          limits::kFilterPixels, limits::kFilterSide, 1 << limits::kFilterHalvings));
}

}  // namespace trapeze::svg::filters
