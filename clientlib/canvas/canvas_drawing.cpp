// What a canvas draws: each call becomes a composite request.

#include "canvas_state.h"
#include "clip_step.h"
#include "devices/recorder.h"
#include "paint/aligned.h"
#include "tangle_mask.h"

#include <tessellation/topology.h>
#include <trapeze/error.h>
#include <trapeze/limits.h>
#include <trapeze/region.h>

#include <fmt/core.h>

#include <array>

namespace trapeze {

void check_opacity(double opacity) {
  if (!(opacity >= 0 && opacity <= 1)) {
    throw Error(fmt::format("opacity must be from 0 to 1, not {}", opacity));
  }
}

Box covered_by(const Composite& request) {
  const Offset offset{request.geometry_offset.x.raw >> 16, request.geometry_offset.y.raw >> 16};
  Box box = request.area;
  if (const auto* shape = std::get_if<std::span<const Trapezoid>>(&request.geometry)) {
    // LCD stripes reach a little further.
    const Box under = pixels_under(*shape, Box::of({limits::kSurfaceSide, limits::kSurfaceSide}));
    box = Box{under.left - 1, under.top - 1, under.right + 1, under.bottom + 1}.moved(offset);
  } else if (const auto* glyphs = std::get_if<std::span<const PlacedGlyph>>(&request.geometry)) {
    box = {};
    for (const PlacedGlyph& glyph : *glyphs) {
      box = hull(box, Box::of({limits::kGlyphSide, limits::kGlyphSide}, glyph.origin + offset));
    }
  }
  return intersection(box, request.area);
}

Composite& Canvas::Impl::request(const Operand& source, const Geometry& geometry, double opacity) {
  state.clip.point_at(request_, state.layer);
  request_.op = state.op;
  state.layer.localize(source, request_.source);
  request_.mask.reset();
  if (opacity != 1) {
    check_opacity(opacity);
    request_.mask = {premultiply(Color{}.faded(opacity))};
  }
  request_.geometry = geometry;
  request_.depth = state.depth();
  request_.mode = state.mode;
  request_.stripes = state.stripes;
  request_.component_alpha = false;
  request_.linear_light = state.linear_light;
  request_.mask_blends = state.blends_by_coverage();
  return request_;
}

bool Canvas::Impl::prepare_pixels(Composite& drawing, const Outline* outline) {
  const Offset origin = state.layer.origin;
  ClipStep* const step = state.clip.step.get();
  Box changed = drawing.area;
  const bool is_ready = (step == nullptr ||
                         (step->interior().empty() && step->has_mask_for(changed.moved(origin)))) &&
                        (!state.drawn || state.drawn->contains(changed));
  if (!is_ready && drawing.is_bounded())
    changed = outline != nullptr ? outline->pixels(drawing.geometry_offset, changed)
                                 : covered_by(drawing);
  if (changed.empty()) return false;
  if (step != nullptr && !step->interior().contains(changed.moved(origin)))
    step->apply(drawing, state.layer, changed.moved(origin));
  if (state.drawn) *state.drawn = hull(*state.drawn, changed);
  return true;
}

void Canvas::Impl::paint(const Operand& source, const Box& visible, double opacity) {
  Composite& drawing = request(source, Everywhere{}, opacity);
  if (recorder == nullptr && describe(drawing.op).is_bounded())
    drawing.area = intersection(drawing.area, visible.moved(-state.layer.origin));
  submit(drawing);
}

bool Canvas::Impl::fill_pixels(const Box& box, double opacity) {
  Composite& drawing = request(state.source.operand(), Everywhere{}, opacity);
  if (state.stripes != Stripes::none || !drawing.is_bounded()) return false;
  drawing.area = intersection(drawing.area, box.moved(-state.layer.origin));
  submit(drawing);
  return true;
}

void Canvas::Impl::fill(std::span<const Trapezoid> shape, double opacity) {
  const std::optional<Box> box = shape.size() == 1 ? as_whole_pixels(shape.front()) : std::nullopt;
  if (!box || !fill_pixels(*box, opacity)) draw(state.source.operand(), shape, opacity);
}

void Canvas::Impl::fill_polygon(double opacity) {
  if (const Box box = cutter.whole_pixels(); !box.empty() && fill_pixels(box, opacity)) return;
  if (outline_sink != nullptr && state.depth() == Depth::eight && state.stripes == Stripes::none &&
      !state.operations) {
    const std::optional<Outline> outline = cutter.outline();
    if (outline && outline_sink->takes(*outline, state.clip.box) &&
        SeamlessFallback::of(device, state.layer.surface.id()) == nullptr)
      return submit(request(state.source.operand(), Everywhere{}, opacity), &*outline);
  }
  if (const auto trapezoids = cut(tessellation())) return fill(*trapezoids, opacity);
  if (cutter.tangle_bounds().empty()) return fill({}, opacity);
  check_opacity(opacity);
  const Layer mask = tangle_mask(
      cutter, target.device(),
      {state.depth(), state.stripes, Color{}.faded(opacity).alpha, state.layer.surface.format()});
  Composite& drawing = request(state.source.operand(), Everywhere{});
  state.layer.localize(mask.as_source().operand(), drawing.mask.emplace());
  drawing.component_alpha = mask.surface.format() == Format::argb32;
  if (drawing.is_bounded()) drawing.area = mask.bounds().moved(-state.layer.origin);
  submit(drawing);
}

void Canvas::paint(double opacity) {
  const Source& source = impl_->state.source;
  impl_->paint(source.operand(), visible_box(source, clip_bounds()), opacity);
}

void Canvas::clear(Color color) {
  const Scope restores = scope();
  set_operator(Operator::src);
  set_source(color);
  paint();
}

void Canvas::fill_rect(const Rect& rect, double opacity) {
  if (impl_->recorder == nullptr && impl_->cutter.fill(rect, transform()))
    return impl_->fill_polygon(opacity);
  impl_->rectangle.clear();
  fill(impl_->rectangle.add_rect(rect), FillRule::nonzero, opacity);
}

void Canvas::mask(const Source& mask, MaskBy by) {
  const Source placed = impl_->place(mask);
  Composite& request = impl_->request(impl_->state.source.operand(), Everywhere{});
  impl_->state.layer.localize(placed.operand(), request.mask.emplace());
  request.component_alpha = by == MaskBy::components;
  if (impl_->recorder == nullptr && request.is_bounded())
    request.area = visible_box(placed, clip_bounds()).moved(-impl_->state.layer.origin);
  impl_->submit(request);
}

void Canvas::fill(const Path& path, FillRule rule, double opacity) {
  const OriginalScope from(impl_->recorder, [&] { return Filled{&path, rule, transform()}; });
  impl_->cutter.fill(path, rule, impl_->tessellation());
  impl_->fill_polygon(opacity);
}

// A region's path rounds the corners that set operations made, and its trapezoids do not. But those
// cannot be transformed, and on paper they would be many shapes.
bool Canvas::Impl::takes_trapezoids() const {
  return recorder == nullptr && state.transform == Transform{};
}

void Canvas::fill(const Region& region, double opacity) {
  if (impl_->takes_trapezoids()) return impl_->fill(region.trapezoids(), opacity);
  fill(region.path(), FillRule::nonzero, opacity);
}

void Canvas::stroke(const Path& path, double opacity) {
  const OriginalScope from(impl_->recorder, [&] {
    return Stroked{&path, &pen(), impl_->tessellation()};
  });
  impl_->cutter.stroke(path, pen(), impl_->tessellation());
  impl_->fill_polygon(opacity);
}

void Canvas::fill(std::span<const Trapezoid> trapezoids) {
  impl_->fill(trapezoids);
}

void Canvas::fill(const Shape& shape, Point offset) {
  impl_->check_device(*shape.device());
  Composite& request = impl_->request(impl_->state.source.operand(), shape.id());
  const Point total =
      offset + Point{request.geometry_offset.x.to_double(), request.geometry_offset.y.to_double()};
  if (!Fixed::holds(total.x) || !Fixed::holds(total.y)) {
    throw Error(
        fmt::format("a shape's offset ({}, {}) must be within 32767 pixels", offset.x, offset.y));
  }
  request.geometry_offset = {Fixed::nearest(total.x), Fixed::nearest(total.y)};
  impl_->submit(request);
}

void Canvas::fill(std::span<const Point> corners, Topology topology) {
  tessellate_triangles(corners, topology, transform(), impl_->triangles);
  fill(impl_->triangles);
}

void Canvas::add_link(const Rect& area, std::string_view url) {
  const Rect box = transform().map_bounds(area);
  if (!std::isfinite(box.right() + box.bottom())) throw Error("a link's area must be finite");
  if (impl_->recorder != nullptr)
    impl_->recorder->add_link(target().id(), {box, std::string(url)}, clip_bounds());
}

void Canvas::shade(std::span<const Vertex> vertices, Topology topology) {
  State& state = impl_->state;
  std::vector<Point> corners;
  corners.reserve(vertices.size());
  for (const Vertex& vertex : vertices) corners.push_back(vertex.position);
  std::vector<Trapezoid> whole;
  tessellate_triangles(corners, topology, transform(), whole);

  // The triangles meet on a layer, where `disjoint-over` lets those that abut sum to one.
  const Clip touched{pixels_under(whole, state.clip.box)};
  const Layer layer = Layer::around(touched.box, target().device(), impl_->is_seamless());
  Composite part{.op = Operator::disjoint_over, .depth = state.depth(), .mode = state.mode};
  touched.point_at(part, layer);
  for (std::size_t i = 0, count = triangle_count(vertices.size(), topology); i < count; ++i) {
    const auto [a, b, c] = triangle_corners(i, topology);
    tessellate_triangles(std::array{corners[a], corners[b], corners[c]}, Topology::triangles,
                         transform(), impl_->triangles);
    Shading shading{{vertices[a], vertices[b], vertices[c]}};
    for (Vertex& vertex : shading.vertices) vertex.position = transform()(vertex.position);
    layer.localize({shading}, part.source);
    part.geometry = impl_->triangles;
    composite_on(impl_->device, part);
  }

  const Source colors = layer.as_source();
  if (state.operations) return impl_->draw(colors.operand(), whole);
  // The layer has its coverage in it already, so to blend by coverage is to clear by it and add.
  if (state.blends_by_coverage()) {
    impl_->draw({Premultiplied{}}, whole);
    if (state.op == Operator::clear) return;
  }
  if (state.op != Operator::src) return impl_->paint(colors.operand(), layer.bounds(), 1);
  Composite& request = impl_->request(colors.operand(), Everywhere{});
  request.op = Operator::add;
  impl_->submit(request);
}

}  // namespace trapeze
