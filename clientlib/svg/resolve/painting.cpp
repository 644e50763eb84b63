// How shapes are painted: their fills, strokes and markers, in order.

#include "markers.h"
#include "patterns.h"
#include "svg/parse/path_data.h"
#include "svg/style/shapes.h"

#include <trapeze/trigonometry.h>

#include <numeric>

namespace trapeze::svg {
namespace {

void transform(Paint& paint, const Transform& map) {
  std::visit(
      [&](auto& source) {
        if constexpr (requires { source.transform; }) source.transform = map * source.transform;
      },
      paint.source);
}

// No fewer than can show. A line may run far off the page, and is cut there before it is dashed.
double dash_count(const PaintedPath& shape, const Scope& scope) {
  const std::vector<double>& dashes = shape.pen.dashes;
  if (dashes.empty()) return 0;
  const double period = std::accumulate(dashes.begin(), dashes.end(), 0.0);
  const std::optional<Transform> from_page = scope.to_page.inverse();
  if (period == 0 || !from_page) return 0;
  const double longest = length(scope.style.page) * from_page->largest_scale();
  const Path& path = shape.outline.path;
  double total = 0;
  const std::span<const Point> points = path.points();
  for (std::size_t at = 0, start = 0; const Path::Verb verb : path.verbs()) {
    const auto add = [&](Point to) { total += std::min(longest, length(to - points[at - 1])); };
    if (verb == Path::Verb::move)
      start = at++;
    else if (verb == Path::Verb::close)
      add(points[start]);
    else
      for (const std::size_t end = at + point_count(verb); at < end; ++at) add(points[at]);
  }
  return total / period * static_cast<double>(dashes.size()) / 2;
}

Node finished(PaintedPath shape, const Transform& transform = {}) {
  Node node{std::move(shape), transform};
  finish(node);
  return node;
}

// The stroke alone. One that does not scale is made on the page, from the path as it lies there.
Node stroke_node(PaintedPath shape, const Scope& scope) {
  shape.fill.reset();
  const std::optional<Transform> from_page = scope.to_page.inverse();
  if (scope.style.stroke_scales || !from_page || !shape.stroke) return finished(std::move(shape));
  shape.outline.path = Path().add_path(shape.outline.path, scope.to_page);
  transform(*shape.stroke, scope.to_page);
  return finished(std::move(shape), *from_page);
}

}  // namespace

std::optional<Node> Resolver::shape(const Element& element, const Scope& scope) {
  const Style& style = scope.style;
  PaintedPath shape{{shape_path(element, scope, document_)}};
  const Path& path = shape.outline.path;
  if (path.verbs().size() < 2) return {};
  const Rect box = path.bounds();
  // The caller leaves it out, and says so.
  if (!is_in_range(box, scope.to_page)) return Node{std::move(shape)};
  apply_paint(shape, element, scope, box);
  Group markers = markers_on(*this, element, scope, path);
  if (markers.empty() && style.stroke_scales) return Node{std::move(shape)};

  Group layers = group_of(stroke_node(shape, scope));
  shape.stroke.reset();
  layers.insert(style.paint_order.stroke_first ? layers.end() : layers.begin(),
                finished(std::move(shape)));
  layers.insert(layers.begin() + style.paint_order.markers_at, group_node(std::move(markers)));
  return Node{std::move(layers)};
}

void Resolver::apply_paint(PaintedPath& shape, const Element& element, const Scope& scope,
                           const Rect& box) {
  const Style& style = scope.style;
  shape.outline.rule = scope.in_clip_path ? style.clip_rule : style.fill_rule;
  shape.outline.edges = style.edges;
  shape.stroke_first = style.paint_order.stroke_first;
  if (!style.visible) return;
  if (scope.in_clip_path) {
    shape.fill = Paint{};
    return;
  }
  const auto faded = [&](const PaintValue& value, double opacity) {
    auto result = opacity > 0 ? paint(value, scope, box) : std::nullopt;
    if (result) result->opacity = opacity;
    return result;
  };
  shape.fill = faded(style.fill, style.fill_opacity);
  if (scope.measures().diagonal(style.stroke_width) > 0)
    shape.stroke = faded(style.stroke, style.stroke_opacity);
  if (!shape.stroke) return;
  shape.pen = pen_of(style, scope.measures());
  calibrate_dashes(shape, element, document_);
  const Pen& pen = shape.pen;
  if (!(std::accumulate(pen.dashes.begin(), pen.dashes.end(), std::abs(pen.dash_offset)) <
        limits::kCoordinate)) {
    document_.warn(element, "dash range", "dashes that are out of range are ignored");
    shape.pen.dashes.clear();
    shape.pen.dash_offset = 0;
  }
  document_.charge(element, Cost{.dashes = dash_count(shape, scope)});
}

std::optional<Paint> Resolver::paint(const PaintValue& value, const Scope& scope, const Rect& box) {
  if (value.context != nullptr) return context_paint(value.context, scope);
  std::optional<Paint> color;
  if (value.color) color = Paint{value.color->resolve(scope.style.color)};
  const Element* server = value.server ? follow(*value.server.from, value.server.url) : nullptr;
  if (server == nullptr) return color;
  if (Gradients::is_gradient(*server)) return gradients_.paint(*server, box, scope.viewport, color);
  if (server->name == "pattern") return pattern_paint(*this, *server, scope, box, color);
  document_.warn_unsupported(*value.server.from, "painting with <" + server->name + '>');
  return color;
}

std::optional<Paint> Resolver::context_paint(PaintValue InheritedStyle::*which,
                                             const Scope& scope) {
  if (scope.context == nullptr) return {};
  Context& context = *scope.context;
  const PaintValue& value = context.scope.style.*which;
  std::optional<Paint> result = paint(value, context.scope, context.box);
  if (!value.server && (!result || std::holds_alternative<Color>(result->source))) return result;

  context.lends_server = true;
  const std::optional<Transform> from_page = scope.to_page.inverse();
  if (!result || !from_page) return {};
  transform(*result, *from_page * context.scope.to_page);
  return result;
}

}  // namespace trapeze::svg
