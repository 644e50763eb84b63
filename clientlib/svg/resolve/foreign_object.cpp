// Turns HTML that is laid out into nodes.

#include "foreign_object.h"

#include "svg/html/layout.h"
#include "text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace trapeze::svg {
namespace {

using html::Fragment;
using html::Part;

// Browsers put the edges of boxes on whole units, which keeps them sharp at the drawing's own size.
double nearest_unit(double position) {
  return std::floor(position + 0.5);
}

Rect snapped(const Rect& rect) {
  const Point from{nearest_unit(rect.x), nearest_unit(rect.y)};
  return {from.x, from.y, nearest_unit(rect.right()) - from.x,
          nearest_unit(rect.bottom()) - from.y};
}

Rect shrunk(const Rect& rect, double by) {
  return {rect.x + by, rect.y + by, rect.width - 2 * by, rect.height - 2 * by};
}

/// The edge of a box, moved inwards.
Path edge_of(const Part& part, const Rect& rect, double by = 0) {
  Point radii{part.measure(part.box.radius, rect.width),
              part.measure(part.box.radius, rect.height)};
  if (!(radii.x > by && radii.y > by)) return Path().add_rect(shrunk(rect, by));
  radii = radii * std::min({1.0, rect.width / 2 / radii.x, rect.height / 2 / radii.y});
  return Path().add_rounded_rect(shrunk(rect, by), radii - Point{by, by});
}

class HtmlPainter {
 public:
  HtmlPainter(Resolver& resolver, const Scope& scope) : resolver_(resolver), scope_(scope) {}

  /// `origin` is the corner of the fragment around it.
  Node node_of(const Fragment& fragment, Point origin) {
    const Part& part = *fragment.part;
    const Rect rect{origin.x + fragment.rect.x, origin.y + fragment.rect.y, fragment.rect.width,
                    fragment.rect.height};
    Group group;
    if (part.style.visible) {
      if (fragment.kind == Fragment::Kind::box) add_frame(group, fragment, snapped(rect));
      if (fragment.kind == Fragment::Kind::background) add_background(group, part, snapped(rect));
      if (fragment.kind == Fragment::Kind::text) add_text(group, fragment, rect);
      if (fragment.kind == Fragment::Kind::bullet) add_bullet(group, part, snapped(rect));
    }
    if (!fragment.children.empty()) {
      Group children;
      for (const Fragment& child : fragment.children)
        children.push_back(node_of(child, {rect.x, rect.y}));
      Node& inside = group.emplace_back(group_node(std::move(children)));
      if (part.style.clips_overflow)
        inside.clips.push_back({edge_of(part, snapped(rect), part.border(html::top))});
    }

    Node node{std::move(group)};
    // A span has no node of its own, so each piece of it takes its effects.
    const bool is_whole_box = fragment.kind == Fragment::Kind::box && !part.is_span();
    for (const Part* span = is_whole_box ? part.parent : &part; span != nullptr && span->is_span();
         span = span->parent) {
      node.opacity *= span->style.opacity;
      if (node.link.empty()) node.link = link_of(span->element);
    }
    if (is_whole_box) node.transform = part.style.placement_in(rect);
    if (!node.transform.inverse()) return {};
    if (!is_in_range(rect, scope_.to_page * node.transform)) return {};
    is_whole_box ? resolver_.add_effects(node, part.element, scope_.with(part.style))
                 : finish(node);
    return node;
  }

 private:
  static void add_shape(Group& group, PaintedPath shape) {
    finish(group.emplace_back(Node{std::move(shape)}));
  }

  static void add_background(Group& group, const Part& part, const Rect& rect) {
    if (const Color color = part.background(); color.alpha != 0 && has_area(rect))
      add_shape(group, {{edge_of(part, rect)}, Paint{color}});
  }

  void add_frame(Group& group, const Fragment& fragment, const Rect& rect) {
    using enum html::Side;
    const Part& part = *fragment.part;
    if (!has_area(rect)) return;
    add_background(group, part, rect);

    const auto look = [&](html::Side side) {
      const bool is_cut =
          (side == left && !fragment.has_left) || (side == right && !fragment.has_right);
      const html::Border& border = part.box.border[side];
      return std::tuple(is_cut ? 0 : part.border(side), border.line,
                        border.color.resolve(part.style.color));
    };
    const auto stroke = [&](html::Side side, Path path) {
      const auto [width, line, color] = look(side);
      if (width == 0) return;
      Pen pen{.width = width};
      if (line == html::Border::Line::dashed) pen.dashes = {3 * width, 2 * width};
      if (line == html::Border::Line::dotted) pen.dashes = {width};
      if (!pen.dashes.empty())
        resolver_.document().charge(part.element,
                                    Cost{.dashes = (rect.width + rect.height) / width});
      add_shape(group, {{std::move(path)}, {}, Paint{color}, pen});
    };
    const auto half = [&](html::Side side) { return part.border(side) / 2; };
    if (look(top) == look(right) && look(top) == look(bottom) && look(top) == look(left)) {
      if (half(top) > 0) stroke(top, edge_of(part, rect, half(top)));
      return;
    }
    for (const auto& [side, x] :
         {std::pair(left, rect.x + half(left)), std::pair(right, rect.right() - half(right))})
      stroke(side, Path().move_to({x, rect.y}).line_to({x, rect.bottom()}));
    for (const auto& [side, y] :
         {std::pair(top, rect.y + half(top)), std::pair(bottom, rect.bottom() - half(bottom))})
      stroke(side, Path().move_to({rect.x, y}).line_to({rect.right(), y}));
  }

  void add_text(Group& group, const Fragment& fragment, const Rect& rect) {
    const Part& part = *fragment.part;
    const Text& text = fragment.text.value();
    resolver_.text_context().inspect(part.element, text);
    const Scope scope = scope_.with(part.style);
    const Paint paint{part.style.color};
    const FontMetrics font = part.font.metrics();
    const Decorations lines = part.style.all_decorations;
    Group marks;
    // Browsers size these lines by the em, and keep a gap under the letters.
    const double thickness = std::max(1.0, std::floor(part.font.size() / 10));
    const auto add_line = [&](bool is_wanted, double drop) {
      if (!is_wanted || !(rect.width > 0)) return;
      const Rect line{-fragment.text_x, nearest_unit(drop), rect.width, thickness};
      const Paint ink{part.style.decoration_color.resolve(part.style.color)};
      warn_of_plain_line(resolver_.document(), part.element, part.style);
      add_lettering(resolver_, marks, part.element, scope, {{Path().add_rect(line)}, ink});
    };
    add_line(lines.under, std::ceil(part.font.size() / 20));
    add_line(lines.over, -font.ascent - thickness);
    if (text.bounds() != Rect{})
      add_lettering(resolver_, marks, part.element, scope, {.fill = paint, .glyphs = text});
    add_line(lines.through, -font.ascent / 3 - thickness / 2);
    group.push_back(group_node(
        std::move(marks), Transform::translation(rect.x + fragment.text_x, nearest_unit(rect.y))));
  }

  static void add_bullet(Group& group, const Part& item, const Rect& rect) {
    const ListMarker marker = item.style.list_marker;
    const double radius = marker == ListMarker::square ? 0 : rect.width / 2;
    PaintedPath shape{{Path().add_rounded_rect(rect, {radius, radius})}};
    (marker == ListMarker::circle ? shape.stroke : shape.fill) = Paint{item.style.color};
    add_shape(group, std::move(shape));
  }

  Resolver& resolver_;
  const Scope& scope_;
};

}  // namespace

std::optional<Node> foreign_object_node(Resolver& resolver, const Element& element,
                                        const Scope& scope, bool has_fallback) {
  Document& document = resolver.document();
  const auto get = [&](std::string_view name, const auto& read) {
    return document.get(element, name, read).value_or(Length{});
  };
  const Measures measures = scope.measures();
  const Rect viewport{
      bounded(measures.x(get("x", read_length))), bounded(measures.y(get("y", read_length))),
      bounded(measures.x(get("width", read_size))), bounded(measures.y(get("height", read_size)))};
  if (element.children.empty() && trimmed(element.text).empty()) return {};
  if (!has_area(viewport) && scope.style.clips_overflow) return {};

  const html::BoxTree tree = html::read_boxes(resolver.text_context(), element, scope);
  if (tree.culprit != nullptr) {
    document.warn(
        *tree.culprit, "HTML " + tree.unsupported,
        fmt::format("{} is not supported in <foreignObject>, so {}", tree.unsupported,
                    has_fallback ? "its fallback is drawn" : "the rest is drawn without it"));
    if (has_fallback) return {};
  }
  if (tree.parts.empty()) return {};
  const Fragment root =
      html::Layout().lay_out(tree.parts.front(), {viewport.width, viewport.height});
  Node content = HtmlPainter(resolver, scope).node_of(root, {viewport.x, viewport.y});
  if (scope.style.clips_overflow) content.clips.push_back({Path().add_rect(viewport)});
  return Node{.content = group_of(std::move(content)), .box = viewport};
}

}  // namespace trapeze::svg
