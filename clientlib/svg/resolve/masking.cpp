#include "resolver.h"
#include "svg/style/clip_shapes.h"

namespace trapeze::svg {
namespace {

// The one outline that a clip path's content comes to, if it is that simple. Most are, and then
// the clip needs no layer.
std::optional<Outline> sole_outline(const Node& node, const Transform& outer = {}) {
  if (!node.ink || !node.clips.empty() || !node.masks.empty()) return {};
  const Transform transform = outer * node.transform;
  if (const auto* group = std::get_if<Group>(&node.content)) {
    return group->size() == 1 ? sole_outline(group->front(), transform) : std::nullopt;
  }
  const Outline& outline = std::get<PaintedPath>(node.content).outline;
  return Outline{Path().add_path(outline.path, transform), outline.rule, outline.edges};
}

void add_layer(Node& node, Mask::Channel channel, Node content) {
  node.masks.emplace_back(Mask{channel}).content.push_back(std::move(content));
}

// From `units` to the coordinates of `node`. Singular if its bounding box has no area.
Transform to_user_space(Units units, const Node& node) {
  return units == Units::user_space ? Transform{} : onto(bounding_box(node).value_or(Rect{}));
}

}  // namespace

void Resolver::add_clip_path(Node& node, const Element& element, const Scope& scope) {
  const auto& [url, basic_shape] = scope.style.clip_path;
  if (!basic_shape.empty()) {
    document_.charge(element, basic_shape.size() * sizeof(Point));
    const ReferenceBoxes boxes{bounding_box(node).value_or(Rect{}),
                               stroke_box(node).value_or(Rect{}),
                               {0, 0, scope.viewport.x, scope.viewport.y}};
    Scanner scanner(basic_shape);
    node.clips.push_back(read_clip_shape(scanner, boxes, scope.measures()).value_or(Outline{}));
  }
  const Element* clip = url.empty() ? nullptr : follow(element, url);
  if (clip == nullptr) return;
  if (clip->name != "clipPath") return document_.warn_invalid(element, {"clip-path", url});

  const Document::Visit visit(document_, *clip);
  const Style style = style_in_place(*clip, document_);
  Scope inside = scope.with(style);
  inside.in_clip_path = true;
  const Units units = document_.get(*clip, "clipPathUnits", read_units).value_or(Units::user_space);
  const Transform transform = style.placement(scope.viewport) * to_user_space(units, node);

  Node content = transform.inverse() ? group_node(children_of(*clip, inside), transform) : Node{};
  if (auto outline = sole_outline(content)) {
    node.clips.push_back(std::move(*outline));
  } else {
    add_layer(node, Mask::Channel::coverage, std::move(content));
  }
  add_clip_path(node, *clip, inside);
}

void Resolver::add_mask(Node& node, const Element& element, const Scope& scope) {
  if (scope.style.mask.empty()) return;
  const Element* mask = follow(element, scope.style.mask);
  if (mask == nullptr) return;
  if (mask->name != "mask") return document_.warn_invalid(element, {"mask", scope.style.mask});

  const Document::Visit visit(document_, *mask);
  const Style style = style_in_place(*mask, document_);
  const Scope inside = scope.with(style);

  const Units units = document_.get(*mask, "maskUnits", read_units).value_or(Units::bounding_box);
  const Measures measures =
      style.measures(units == Units::user_space ? scope.viewport : Point{1, 1});
  const auto get = [&](std::string_view name, double percent) {
    return document_.get(*mask, name, read_length).value_or(Length::percent(percent));
  };
  const Rect region{measures.x(get("x", -10)), measures.y(get("y", -10)),
                    std::max(0.0, measures.x(get("width", 120))),
                    std::max(0.0, measures.y(get("height", 120)))};
  node.clips.push_back({Path().add_rect(to_user_space(units, node).map_bounds(region))});

  const Units content_units =
      document_.get(*mask, "maskContentUnits", read_units).value_or(Units::user_space);
  const Transform transform = to_user_space(content_units, node);
  add_layer(node, style.mask_channel,
            group_node(children_of(*mask, inside.under(transform)), transform));
  add_mask(node, *mask, inside);
}

}  // namespace trapeze::svg
