#include "painter.h"

#include "filtered.h"
#include "slivers.h"
#include "svg/filters/plan.h"

namespace trapeze::svg {
namespace {

Source gradient_source(const Gradient& gradient) {
  const auto place = [&](const Source& source) {
    return source.extended(gradient.extend).transformed(gradient.transform);
  };
  if (const auto* line = std::get_if<Gradient::Linear>(&gradient.geometry)) {
    return place(Source::linear(line->start, line->end, *gradient.stops));
  }
  const auto& circles = std::get<Gradient::Radial>(gradient.geometry);
  return place(Source::radial(circles.start, circles.end, *gradient.stops));
}

// A sliver takes the finer samples of depth 16, which weigh it by its area. Those are not kept
// apart on a seamless surface, so there only a shape that is nothing but a sliver takes them.
void fill_outline(const Outline& outline, double opacity, Canvas& canvas) {
  const Depth usual = canvas.depth();
  const auto is_thin = [&] {
    const Rect box = outline.path.bounds(canvas.transform());
    return std::min(box.width, box.height) < 1;
  };
  if (usual == Depth::eight && has_sliver(outline.path, canvas.transform()) &&
      (!canvas.target().is_seamless() || is_thin())) {
    canvas.set_depth(Depth::sixteen);
  }
  canvas.fill(outline.path, outline.rule, opacity);
  canvas.set_depth(usual);
}

bool needs_layer(const Node& node) {
  return node.opacity < 1 || node.blend != Operator::over ||
         (node.isolated && node.content_blends) || !(node.masks.empty() || paints_once(node));
}

// Whether it lies too far from the clip for even a hairline's edge to show.
bool is_out_of_sight(const Rect& ink, const Transform& transform, const Box& clip) {
  constexpr int kFringe = 2;
  const Rect mapped = transform.map_bounds(ink);
  return mapped.x > clip.right + kFringe || mapped.right() < clip.left - kFringe ||
         mapped.y > clip.bottom + kFringe || mapped.bottom() < clip.top - kFringe;
}

}  // namespace

Reservation Painter::reserve_group(const Rect& ink, const Transform& transform, const Box& clip) {
  const Rect mapped = transform.map_bounds(ink);
  const auto side = [](double length, int most) {
    return length + 2 < most ? static_cast<int>(length) + 2 : most;
  };
  return budget_.reserve({side(mapped.width, clip.width()), side(mapped.height, clip.height())});
}

void Painter::check_budget(const Node& node, const Transform& outer, const Box& visible) {
  const Transform transform = outer * node.transform;
  if (!node.ink || is_out_of_sight(*node.ink, transform, visible)) return;
  std::optional<Reservation> layer;
  if (needs_layer(node)) layer.emplace(reserve_group(*node.ink, transform, visible));
  if (node.filters)
    budget_.spend_on_filter(filters::make_plan(*node.filters, transform, visible, 1).work);

  const auto each = [&](const Group& group) {
    for (const Node& child : group) check_budget(child, transform, visible);
  };
  for (const Mask& mask : node.masks) each(mask.content);
  if (const auto* group = std::get_if<Group>(&node.content)) each(*group);
  if (const auto* copies = std::get_if<Copies>(&node.content)) {
    for (const Transform& placement : copies->placements)
      check_budget(*copies->node, transform * placement, visible);
  }
}

void Painter::draw(const Node& node, Canvas& canvas) {
  if (!node.ink) return;
  const Canvas::Scope restores = canvas.scope();
  canvas.set_operator(Operator::over);
  canvas.concat(node.transform);
  if (is_out_of_sight(*node.ink, canvas.transform(), canvas.clip_bounds())) return;
  for (const Outline& clip : node.clips) {
    canvas.set_edges(clip.edges);
    canvas.clip(clip.path, clip.rule);
  }
  if (canvas.clip_bounds().empty()) return;
  for (const Mask& mask : node.masks) narrow_clip(mask, *node.ink, canvas);

  if (!node.reads_backdrop) return draw_layer(node, *node.ink, canvas);

  const Reservation copy = budget_.reserve(canvas.target().size());
  Source outer = std::exchange(backdrop_, canvas.backdrop());
  draw_layer(node, *node.ink, canvas);
  backdrop_ = std::move(outer);
}

// Its filtered content, on a layer if it needs one.
void Painter::draw_layer(const Node& node, const Rect& ink, Canvas& canvas) {
  const auto content = [&] {
    node.filters ? draw_filtered(*this, node, canvas) : draw_content(node, canvas);
  };
  if (!needs_layer(node)) return content();
  const Reservation layer = reserve_group(ink, canvas);
  canvas.set_operator(node.blend);
  canvas.begin_group(node.ink);
  content();
  canvas.end_group(node.opacity);
}

void Painter::draw_content(const Node& node, Canvas& canvas) {
  std::visit([&](const auto& content) { draw(content, canvas); }, node.content);
}

void Painter::draw(const Group& group, Canvas& canvas) {
  for (const Node& child : group) draw(child, canvas);
}

void Painter::draw(const Copies& copies, Canvas& canvas) {
  const Transform outer = canvas.transform();
  for (const Transform& placement : copies.placements) {
    canvas.set_transform(outer * placement);
    draw(*copies.node, canvas);
  }
  canvas.set_transform(outer);
}

void Painter::draw(const PaintedPath& shape, Canvas& canvas) {
  const auto stroke = [&] {
    if (!shape.stroke) return;
    canvas.set_source(source_of(*shape.stroke, shape, canvas));
    canvas.set_pen(shape.pen);
    canvas.stroke(shape.outline.path, shape.stroke->opacity);
  };
  canvas.set_edges(shape.outline.edges);
  if (shape.stroke_first) stroke();
  if (shape.fill) {
    canvas.set_source(source_of(*shape.fill, shape, canvas));
    shape.glyphs ? canvas.fill(*shape.glyphs, {}, shape.fill->opacity)
                 : fill_outline(shape.outline, shape.fill->opacity, canvas);
  }
  if (!shape.stroke_first) stroke();
}

Source Painter::source_of(const Paint& paint, const PaintedPath& shape, Canvas& canvas) {
  if (const auto* color = std::get_if<Color>(&paint.source)) return *color;
  if (const auto* gradient = std::get_if<Gradient>(&paint.source)) {
    const bool is_dithered = dithers_ && !canvas.target().device()->capabilities().keeps_vectors;
    return is_dithered ? dithered_source(*gradient, ink_of(shape).value_or(Rect{}), canvas)
                       : gradient_source(*gradient);
  }
  if (const auto* pattern = std::get_if<Pattern>(&paint.source))
    return pattern_source(*pattern, ink_of(shape).value_or(Rect{}), canvas);
  if (std::holds_alternative<Backdrop>(paint.source)) return backdrop_;
  return bitmap_source(std::get<Bitmap>(paint.source), canvas);
}

void Painter::narrow_clip(const Mask& mask, const Rect& ink, Canvas& canvas) {
  const Reservation held = reserve_group(ink, canvas);
  mask.channel == Mask::Channel::coverage ? canvas.begin_seamless(ink) : canvas.begin_group(ink);
  draw(mask.content, canvas);
  canvas.clip(mask.channel == Mask::Channel::luminance ? canvas.take_luminance()
                                                       : canvas.take_group());
}

}  // namespace trapeze::svg
