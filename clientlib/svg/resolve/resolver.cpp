#include "resolver.h"

#include "filters.h"
#include "foreign_object.h"
#include "svg/style/shapes.h"
#include "text.h"

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::svg {
namespace {

bool is_one_of(const Element& element, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, element.name) != names.end();
}

bool is_drawable(const Element& element) {
  return is_shape(element) ||
         is_one_of(element, {"g", "a", "use", "svg", "switch", "image", "text", "foreignObject"});
}

// These draw nothing where they stand, or have had their warning.
bool is_silent(const Element& element) {
  return element.name.starts_with("fe") || element.name.starts_with("animate") ||
         is_one_of(element, {"defs", "title", "desc", "metadata", "style", "symbol", "marker",
                             "clipPath", "mask", "pattern", "filter", "linearGradient",
                             "radialGradient", "stop", "view", "cursor", "script", "set"});
}

// The first child of a `switch` that it would choose, from an index on.
const Element* choice_of(const Element& element, std::size_t first, const Document& document) {
  for (const Element* child : std::span(element.children).subspan(first)) {
    if (is_drawable(*child) && meets_conditions(*child, document)) return child;
  }
  return nullptr;
}

// What its `switch` has for viewers that cannot draw a `foreignObject`.
const Element* fallback_of(const Element& element, const Document& document) {
  return element.parent->name == "switch" ? choice_of(*element.parent, element.index + 1, document)
                                          : nullptr;
}

// Editors put `enable-background` on any group, where it must not stop blend modes.
bool has_backdrop_reader(const Node& node) {
  const auto* group = std::get_if<Group>(&node.content);
  return group != nullptr && std::ranges::any_of(*group, [](const Node& child) {
           return child.reads_backdrop || (child.content_blends && has_backdrop_reader(child));
         });
}

bool is_in_range(const Node& node, const Transform& to_page) {
  const auto fits = [&](const Rect& rect) { return svg::is_in_range(rect, to_page); };
  const auto* shape = std::get_if<PaintedPath>(&node.content);
  // A long miter makes the ink vast, though it seldom comes about.
  const bool shape_fits = shape == nullptr || (fits(shape->outline.path.bounds()) &&
                                               fits({0, 0, shape->pen.width, shape->pen.width}));
  return shape_fits && std::ranges::all_of(node.clips, [&](const Outline& clip) {
           return fits(clip.path.bounds());
         });
}

// Where an element lies in its parent. `box` is its bounding box, for `transform-box`.
}  // namespace

// Any other kind of address could run a script, or open a file on the reader's machine.
std::string link_of(const Element& element) {
  constexpr std::size_t kLongest = 1 << 13;
  if (element.name != "a") return {};
  const std::string_view url = trimmed(element.attribute("href").value_or(""));
  const std::string scheme = lowered(url.substr(0, url.find(':') + 1));
  const bool is_safe = scheme == "https:" || scheme == "http:" || scheme == "mailto:";
  return std::string(is_safe && url.size() <= kLongest ? url : "");
}

const Element* Resolver::follow(const Element& from, std::string_view url) {
  const Element* target = document_.follow(from, url);
  if (!document_.is_visiting(target)) return target;
  document_.warn_cycle(from);
  return nullptr;
}

std::optional<Node> Resolver::node_for(const Element& element, const Scope& parent,
                                       const Element* user) {
  const bool is_symbol = user != nullptr && element.name == "symbol";
  if (!is_drawable(element) && !is_symbol) {
    if (!is_silent(element)) document_.warn_unsupported(element, fmt::format("<{}>", element.name));
    return {};
  }
  if (parent.in_clip_path && !is_shape(element) && !is_one_of(element, {"use", "text"})) return {};

  const Document::Visit visit(document_, element);
  const Style style = compute_style(element, parent.style, document_);
  Transform placement = is_symbol ? Transform{} : style.placement(parent.viewport);
  if (!style.displayed || !meets_conditions(element, document_) || !placement.inverse()) return {};

  const Scope scope = parent.with(style).under(placement);
  std::optional<Node> node = content_of(element, scope, user);
  if (!node) return {};
  node->link = link_of(element);
  if (style.turns_in_own_box) placement = style.placement_in(bounding_box(*node).value_or(Rect{}));
  const Transform inner = std::exchange(node->transform, placement * node->transform);
  add_effects(*node, element, scope.under(inner));
  if (is_in_range(*node, parent.to_page * node->transform)) return node;
  document_.warn(
      element, "range",
      fmt::format("<{}> has a number that is out of range, and is left out", element.name));
  return {};
}

std::optional<Node> Resolver::content_of(const Element& element, const Scope& scope,
                                         const Element* user) {
  if (is_shape(element)) return shape(element, scope);
  if (element.name == "image") return image(element, scope);
  if (element.name == "text") return text_node(*this, element, scope);
  if (element.name == "foreignObject")
    return foreign_object_node(*this, element, scope, fallback_of(element, document_) != nullptr);
  if (element.name == "use") return instance(element, scope);
  if (is_one_of(element, {"svg", "symbol"})) return nested_viewport(element, scope, user);
  return Node{element.name == "switch" && !only_children_.contains(&element)
                  ? chosen_child_of(element, scope)
                  : children_of(element, scope)};
}

void Resolver::add_effects(Node& node, const Element& element, const Scope& scope) {
  if (!scope.in_clip_path && !add_filters(*this, node, element, scope)) {
    node = {};
    return;
  }
  add_clip_path(node, element, scope);
  if (!scope.in_clip_path) {
    add_mask(node, element, scope);
    const Style& style = scope.style;
    node.opacity *= style.opacity;
    node.blend = style.blend;
    node.isolated =
        style.isolated || style.clip_path || (style.starts_backdrop && has_backdrop_reader(node));
  }
  finish(node);
}

Group Resolver::children_of(const Element& element, const Scope& scope) {
  if (const auto only = only_children_.find(&element); only != only_children_.end()) {
    return group_of(node_for(*only->second, scope));
  }
  Group group;
  for (const Element* child : element.children) {
    if (auto node = node_for(*child, scope)) group.push_back(std::move(*node));
  }
  return group;
}

Group Resolver::chosen_child_of(const Element& element, const Scope& scope) {
  for (const Element* child = choice_of(element, 0, document_); child != nullptr;
       child = fallback_of(*child, document_)) {
    std::optional<Node> node = node_for(*child, scope);
    if (node || child->name != "foreignObject") return group_of(std::move(node));
  }
  return {};
}

std::optional<Node> Resolver::instance(const Element& use, const Scope& scope) {
  const auto href = use.attribute("href");
  const Element* target = href ? follow(use, *href) : nullptr;
  if (target == nullptr) return {};
  const auto get = [&](std::string_view name) {
    return document_.get(use, name, read_length).value_or(Length{});
  };
  const auto offset =
      Transform::translation(scope.measures().x(get("x")), scope.measures().y(get("y")));
  const Scope own = scope.under(offset);
  Context context{own};
  Scope inside = own;
  inside.context = &context;
  Node node{group_of(node_for(*target, inside, &use)), offset};
  if (context.lends_server) {
    // Such a paint needs the bounding box, which only the content could tell.
    context.box = bounding_box(node).value_or(Rect{});
    node.content = group_of(node_for(*target, inside, &use));
  }
  return node;
}

}  // namespace trapeze::svg
