#include "text.h"

#include "filters.h"
#include "svg/text/geometry.h"
#include "svg/text/layout.h"
#include "svg/text/text_length.h"

#include <fmt/core.h>

namespace trapeze::svg {
namespace {

std::size_t outline_points(const Text& text) {
  std::size_t points = 0;
  for (const GlyphRun& run : text.runs()) {
    for (const Glyph& glyph : run.glyphs)
      points += run.typeface.outline(glyph.index).points().size();
  }
  return points;
}

// Shadows are outlines, so that a PDF has the words only once. The first lies on top.
void add_shadows(Resolver& resolver, Group& group, const Element& element, const Scope& scope,
                 PaintedPath shape) {
  if (!scope.style.visible) return;
  if (shape.glyphs) shape.outline.path = std::exchange(shape.glyphs, {})->path();
  resolver.document().charge(element, scope.style.text_shadows.size());
  const auto shadows = read_all(scope.style.text_shadows, read_shadows).value();
  const Measures measures = scope.measures();
  for (auto shadow = shadows.rbegin(); shadow != shadows.rend(); ++shadow) {
    resolver.text_context().spend(
        element, 1 + shape.outline.path.points().size() / limits::kPointsPerCharacter);
    const Paint paint{shadow->color.resolve(scope.style.color)};
    if (shape.fill) shape.fill = paint;
    if (shape.stroke) shape.stroke = paint;
    Node& node =
        group.emplace_back(Node{shape, Transform::translation(bounded(measures.x(shadow->x)),
                                                              bounded(measures.y(shadow->y)))});
    Style blurred;
    if (const double radius = measures.x(shadow->deviation); radius > 0) {
      blurred.filters.emplace_back(BlurFunction{{radius / 2}});
    }
    add_filters(resolver, node, element, scope.with(blurred));
    finish(node);
  }
}

// Turns a text that is laid out into nodes: a group for each span, in the document's order.
class NodeBuilder {
 public:
  NodeBuilder(Resolver& resolver, const Scope& scope, const Content& content,
              const ClusterIndex& index, const Rect& box)
      : resolver_(resolver), scope_(scope), content_(content), index_(index), box_(box) {}

  Node node_of(const Span& span) {
    // Lines that are declared outside the text take the paint of the `text` element.
    const Decorations lines =
        span.parent != nullptr ? span.style.decorations : span.style.all_decorations;
    const FontMetrics& metrics = span.metrics;
    Group group;
    if (lines.under) add_line(group, span, -metrics.underline_offset, metrics.underline_thickness);
    if (lines.over) add_line(group, span, metrics.ascent, metrics.underline_thickness);
    std::size_t next = span.begin;
    for (const Span* child : span.children) {
      add_glyphs(group, span, next, child->begin);
      next = child->end;
      if (child->begin == child->end) continue;
      Node& node = group.emplace_back(node_of(*child));
      node.link = link_of(child->element);
      resolver_.add_effects(node, child->element, scope_.with(child->style));
    }
    add_glyphs(group, span, next, span.end);
    if (lines.through) add_line(group, span, metrics.strikeout_offset, metrics.underline_thickness);
    return {.content = std::move(group), .box = box_};
  }

 private:
  PaintedPath dressed(const Span& span) {
    PaintedPath shape;
    resolver_.apply_paint(shape, span.element, scope_.with(span.style), box_);
    shape.outline.rule = FillRule::nonzero;
    shape.outline.edges = span.style.sharp_text ? Edges::sharp : Edges::smooth;
    return shape;
  }

  void add(Group& group, const Span& span, PaintedPath shape) {
    add_lettering(resolver_, group, span.element, scope_.with(span.style), std::move(shape));
  }

  void add_glyphs(Group& group, const Span& span, std::size_t begin, std::size_t end) {
    if (begin == end) return;
    const Text text = glyphs_of(content_, index_.find(begin, end));
    if (text.bounds() == Rect{}) return;
    PaintedPath shape = dressed(span);
    if (shape.stroke || scope_.in_clip_path) {
      resolver_.text_context().spend(span.element,
                                     outline_points(text) / limits::kPointsPerCharacter);
      shape.outline.path = text.path();
    }
    if (!scope_.in_clip_path) shape.glyphs = text;
    add(group, span, std::move(shape));
  }

  void add_line(Group& group, const Span& span, double height, double thickness) {
    resolver_.text_context().spend(span.element, span.end - span.begin);
    warn_of_plain_line(resolver_.document(), span.element, span.style);
    PaintedPath shape = dressed(span);
    shape.outline.path =
        line_along(content_, index_.find(span.begin, span.end), span, height, thickness);
    if (!shape.outline.path.empty()) add(group, span, std::move(shape));
  }

  Resolver& resolver_;
  const Scope& scope_;
  const Content& content_;
  const ClusterIndex& index_;
  Rect box_;
};

}  // namespace

void warn_of_plain_line(Document& document, const Element& element, const Style& style) {
  if (style.decoration_look.empty()) return;
  document.warn(element, "decoration",
                fmt::format("text-decoration '{:.60}' is not supported, so the line is plain",
                            style.decoration_look));
}

void add_lettering(Resolver& resolver, Group& group, const Element& element, const Scope& scope,
                   PaintedPath shape) {
  if (!scope.style.text_shadows.empty() && !scope.in_clip_path)
    add_shadows(resolver, group, element, scope, shape);
  finish(group.emplace_back(Node{std::move(shape)}));
}

std::optional<Node> text_node(Resolver& resolver, const Element& text, const Scope& scope) {
  // Editors leave empty texts behind, which are no reason to load fonts.
  if (text.text.empty() && text.children.empty()) return {};
  const Content content = read_content(resolver.text_context(), text, scope);
  if (content.characters.empty()) return {};

  std::vector<Chunk> chunks = shape_chunks(content, resolver.text_context());
  const ClusterIndex index(chunks);
  fit_lengths(content, index, resolver.text_context(), scope);
  lay_out(content, chunks);

  const auto box = cell_bounds(content, index.find(0, content.characters.size()));
  if (!box) return {};
  return NodeBuilder(resolver, scope, content, index, *box).node_of(content.spans.front());
}

}  // namespace trapeze::svg
