#include "workload.h"

#include <trapeze/error.h>
#include <trapeze/svg.h>

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::bench {
namespace {

namespace fs = std::filesystem;

std::optional<Paint> paint_of(const std::optional<svg::Paint>& paint, double opacity) {
  if (!paint) return std::nullopt;
  opacity *= paint->opacity;
  if (const auto* color = std::get_if<Color>(&paint->source)) return color->faded(opacity);
  const auto* gradient = std::get_if<svg::Gradient>(&paint->source);
  if (gradient == nullptr) return std::nullopt;
  std::vector<Stop> stops = *gradient->stops;
  for (Stop& stop : stops) stop.color = stop.color.faded(opacity);
  svg::Gradient faded = *gradient;
  faded.stops = std::make_shared<const std::vector<Stop>>(std::move(stops));
  return faded;
}

/// Only what all the peers can draw: paths with colours and gradients. A group's opacity goes to
/// its paints, and clips, masks, images, markers and dashes are left out.
void add_paths(const svg::Node& node, const Transform& outer, double outer_opacity,
               Workload& workload) {
  const Transform transform = outer * node.transform;
  const double opacity = outer_opacity * node.opacity;
  if (const auto* children = std::get_if<svg::Group>(&node.content)) {
    for (const svg::Node& child : *children) add_paths(child, transform, opacity, workload);
    return;
  }
  if (!std::holds_alternative<svg::PaintedPath>(node.content) || !transform.inverse()) return;
  const auto& shape = std::get<svg::PaintedPath>(node.content);
  if (const auto paint = paint_of(shape.fill, opacity)) {
    workload.operations.emplace_back(
        Figure{shape.outline.path, *paint, transform, shape.outline.rule});
  }
  if (const auto paint = paint_of(shape.stroke, opacity)) {
    Pen pen = shape.pen;
    pen.dashes.clear();
    if (pen.join == Join::miter_clip) pen.join = Join::miter;
    workload.operations.emplace_back(
        Figure{shape.outline.path, *paint, transform, FillRule::nonzero, pen});
  }
}

std::vector<fs::path> sample_files(const fs::path& source, std::size_t most) {
  if (!fs::is_directory(source)) return {source};
  std::vector<fs::path> all;
  for (const auto& entry : fs::recursive_directory_iterator(source)) {
    if (entry.path().extension() == ".svg" && !entry.is_symlink()) all.push_back(entry.path());
  }
  if (all.empty()) throw Error(fmt::format("{}: there is no SVG file in it", source.string()));
  std::ranges::sort(all);
  std::vector<fs::path> sample(std::min(most, all.size()));
  for (std::size_t i = 0; i < sample.size(); ++i)
    sample[i] = all[(2 * i + 1) * all.size() / (2 * sample.size())];
  return sample;
}

std::string scene_name(const fs::path& source) {
  const fs::path named = source.has_filename() ? source : source.parent_path();
  return (named.filename() == "scalable" ? named.parent_path() : named).stem().string();
}

Workload make_scene(const fs::path& source, Size surface, std::size_t most_files) {
  Workload workload{"scene", scene_name(source), surface.height, surface};
  for (const fs::path& file : sample_files(source, most_files)) {
    const Svg drawing = Svg::read(file);
    const double scale =
        std::min(surface.width / drawing.width(), surface.height / drawing.height());
    add_paths(svg::Tree::of(drawing).root, Transform::scaling(scale, scale), 1, workload);
    ++workload.count;
  }
  return workload;
}

}  // namespace

std::vector<Recipe> scene_workloads(const fs::path& source, bool quick) {
  std::vector<Recipe> recipes;
  for (const int size : {1024, 4096}) {
    const std::size_t files = (size == 1024 ? 48 : 12) / (quick ? 4 : 1);
    recipes.push_back({fmt::format("scene/{}/{}", scene_name(source), size), [=] {
                         return make_scene(source, {size, size}, files);
                       }});
  }
  return recipes;
}

Workload scene_on_screen(const fs::path& source) {
  return make_scene(source, kFullHd, 48);
}

}  // namespace trapeze::bench
