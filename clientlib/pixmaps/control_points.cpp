// Facets are coloured on a layer, in whole pixels, and the canvas then fills their outline with it.

#include <trapeze/control_points.h>

#include "facet.h"
#include "visibility.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace trapeze {
namespace {

using shading::Facet;
using tessellation::Runs;

constexpr Color kWhite = Color::rgb(0xFFFFFF);

/// What `draw` draws inside `box`, as a source. The canvas is in the target's pixels.
template <typename Draw>
Source on_layer(Canvas& canvas, const Box& box, const Draw& draw) {
  canvas.begin_group(Rect{1.0 * box.left, 1.0 * box.top, 1.0 * box.width(), 1.0 * box.height()});
  // These are for the finished shape, and would spoil whole pixels and products of colours.
  canvas.set_stripes(Stripes::none);
  canvas.set_linear_light(false);
  draw();
  return canvas.take_group();
}

/// The pixels that one facet colours.
struct Patch {
  Canvas& canvas;
  const Facet& facet;
  const Runs& runs;

  /// A source with `shader(weights)` at each of them.
  template <typename Shader>
  Source evaluate(const Shader& shader) const {
    const Box box = tessellation::bounds_of(runs);
    Image image(box.size());
    tessellation::for_each_in(runs, [&](Offset pixel) {
      if (const std::optional<Weights> weights = facet.weights_at(pixel))
        image.set_pixel(pixel.x - box.left, pixel.y - box.top, shader(*weights));
    });
    return Source(Surface(canvas.target().device(), image), {1.0 * box.left, 1.0 * box.top});
  }
};

/// Shares can be negative, so the sum is clamped to what a pixel may hold.
Premultiplied mix_colors(const std::array<Premultiplied, 3>& colors, const Weights& weights) {
  const auto channel = [&](int shift) -> std::uint32_t {
    double sum = 0;
    for (int i = 0; i < 3; ++i) sum += (colors[i].argb >> shift & 255) * weights.shares[i];
    return to_channel(sum / 255);
  };
  const std::uint32_t alpha = channel(24);
  Premultiplied mixed{alpha << 24};
  for (const int shift : {0, 8, 16}) mixed.argb |= std::min(channel(shift), alpha) << shift;
  return mixed;
}

/// The built-in values, as a source in the target's pixels.
Source light(const Patch& patch, std::span<const ControlPoint> points, const Material& material) {
  const ControlPoint& a = points[patch.facet.points[0]];
  const ControlPoint& b = points[patch.facet.points[1]];
  const ControlPoint& c = points[patch.facet.points[2]];
  const auto is_all = [&](Color ControlPoint::*member, Color color) {
    return a.*member == color && b.*member == color && c.*member == color;
  };
  const auto interpolated = [&](Color ControlPoint::*member) -> Source {
    if (is_all(member, a.*member)) return a.*member;
    const std::array colors{premultiply(a.*member), premultiply(b.*member), premultiply(c.*member)};
    return patch.evaluate([&](const Weights& weights) { return mix_colors(colors, weights); });
  };
  const auto placed = [&](const Source& source, Point ControlPoint::*member) {
    return patch.facet.place(source, a.*member, b.*member, c.*member);
  };

  // With white through a mask of components, `in_reverse` multiplies each channel by the mask's,
  // and `atop` moves it that far towards white.
  std::vector<std::pair<Operator, Source>> steps;
  const auto multiply = [&](const Source& by) { steps.emplace_back(Operator::in_reverse, by); };
  if (material.light_map) multiply(placed(*material.light_map, &ControlPoint::light_map));
  if (material.texture && !is_all(&ControlPoint::color, kWhite))
    multiply(interpolated(&ControlPoint::color));
  if (!is_all(&ControlPoint::specular, Color::transparent()))
    steps.emplace_back(Operator::atop, interpolated(&ControlPoint::specular));

  Source base = material.texture ? placed(*material.texture, &ControlPoint::texture)
                                 : interpolated(&ControlPoint::color);
  if (steps.empty()) return base;
  Canvas& canvas = patch.canvas;
  return on_layer(canvas, tessellation::bounds_of(patch.runs), [&] {
    canvas.set_source(base);
    canvas.paint();
    canvas.set_source(kWhite);
    for (const auto& [op, mask] : steps) {
      canvas.set_operator(op);
      canvas.mask(mask, MaskBy::components);
    }
  });
}

void draw(Canvas& canvas, std::span<const Location> points, const Cover& cover, DepthBuffer* depths,
          const std::function<Source(const Patch&)>& source_for) {
  const std::vector<Facet> facets = shading::facets_of(points, cover, canvas.transform());
  const std::vector<Runs> shares =
      depths != nullptr ? shading::test_depths(facets, points, canvas.clip_bounds(), *depths)
                        : shading::share_out(facets, canvas.clip_bounds());
  Box box;
  std::vector<Trapezoid> outline;
  for (std::size_t i = 0; i < facets.size(); ++i) {
    box = hull(box, tessellation::bounds_of(shares[i]));
    const std::vector<Trapezoid> part =
        depths != nullptr ? tessellation::as_trapezoids(shares[i]) : facets[i].shape;
    outline.insert(outline.end(), part.begin(), part.end());
  }

  const Canvas::Scope scope = canvas.scope();
  canvas.set_transform({});
  canvas.set_source(on_layer(canvas, box, [&] {
    for (std::size_t i = 0; i < facets.size(); ++i) {
      if (shares[i].empty()) continue;
      canvas.set_source(source_for({canvas, facets[i], shares[i]}));
      canvas.fill(tessellation::as_trapezoids(shares[i]));
    }
  }));
  canvas.fill(outline);
}

}  // namespace

void shade(Canvas& canvas, std::span<const ControlPoint> points, const Cover& cover,
           const Material& material, DepthBuffer* depths) {
  std::vector<Location> locations;
  locations.reserve(points.size());
  for (const ControlPoint& point : points) {
    if (!std::isfinite(point.texture.x + point.texture.y + point.light_map.x + point.light_map.y))
      throw Error("texture and light-map coordinates must be finite");
    locations.push_back(point.at);
  }
  draw(canvas, locations, cover, depths,
       [&](const Patch& patch) { return light(patch, points, material); });
}

void shade(Canvas& canvas, std::span<const Location> points, const Cover& cover,
           const std::function<Color(const Weights&)>& shader, DepthBuffer* depths) {
  if (!shader) throw Error("a shader must be a function");
  draw(canvas, points, cover, depths, [&](const Patch& patch) {
    return patch.evaluate([&](const Weights& weights) { return premultiply(shader(weights)); });
  });
}

}  // namespace trapeze
