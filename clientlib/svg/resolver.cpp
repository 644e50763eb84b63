#include "resolver.h"

#include "budget.h"
#include "filters/resolve.h"
#include "shapes.h"
#include "text/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace trapeze::svg {
namespace {

// What percentages refer to in a document that gives no size.
constexpr Point kDefaultViewport{100, 100};

bool is_one_of(const Element& element, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, element.name) != names.end();
}

bool is_drawable(const Element& element) {
  return is_shape(element) ||
         is_one_of(element, {"g", "a", "use", "svg", "switch", "image", "text"});
}

bool is_unsupported(const Element& element) {
  return is_one_of(element, {"flowRoot", "foreignObject", "script", "animate", "animateMotion",
                             "animateTransform", "set"});
}

Outline outline_of(const Rect& rect) {
  return {Path().add_rect(rect)};
}

Group group_of(std::optional<Node> node) {
  Group group;
  if (node) group.push_back(std::move(*node));
  return group;
}

}  // namespace

// The language is always English, so that a drawing does not depend on who draws it.
bool meets_conditions(const Element& element) {
  if (element.attribute("requiredExtensions")) return false;
  const auto languages = element.attribute("systemLanguage");
  if (!languages) return true;
  Scanner scanner(*languages);
  do {
    const std::string tag = lowered(scanner.word());
    if (tag == "en" || tag.starts_with("en-")) return true;
    scanner.number();  // Of a region, as in es-419.
  } while (scanner.take(','));
  return false;
}

Node group_node(Group children, const Transform& transform) {
  Node node{.content = std::move(children), .transform = transform};
  finish(node);
  return node;
}

Resolver::Visit::Visit(Resolver& resolver, const Element& element) : trail_(resolver.trail_) {
  if (trail_.size() == limits::kDepth) {
    resolver.document_.fail(
        element, fmt::format("references nest elements more than {} deep", limits::kDepth));
  }
  trail_.push_back(&element);
}

const Element* Resolver::follow(const Element& from, std::string_view url) {
  const Element* target = document_.follow(from, url);
  if (std::ranges::find(trail_, target) == trail_.end()) return target;
  document_.warn_cycle(from);
  return nullptr;
}

// A side that only the content can tell is infinite.
Point Resolver::root_size(const Measures& measures) {
  const Element& root = document_.root();
  const auto side = [&](std::string_view name) -> std::optional<double> {
    const auto length = document_.get(root, name, read_length);
    if (length && length->value <= 0) {
      document_.fail(root, fmt::format("the drawing's {} must be positive", name));
    }
    if (!length || length->unit == Length::Unit::percent) return std::nullopt;
    return measures.x(*length);
  };
  const auto width = side("width");
  const auto height = side("height");
  const auto box = document_.get(root, "viewBox", read_view_box);
  if (!box || box->width == 0 || box->height == 0) {
    return {width.value_or(INFINITY), height.value_or(INFINITY)};
  }
  return {width.value_or(height ? *height * box->width / box->height : box->width),
          height.value_or(width ? *width * box->height / box->width : box->height)};
}

Tree Resolver::resolve() {
  const Element& root = document_.root();
  const Visit visit(*this, root);
  const Style style = style_in_place(root, document_);
  Point size = root_size(style.measures(kDefaultViewport));
  const Scope scope{style,
                    {std::isfinite(size.x) ? size.x : kDefaultViewport.x,
                     std::isfinite(size.y) ? size.y : kDefaultViewport.y}};

  Node content{.transform = style.placement(scope.viewport)};
  if (style.displayed && meets_conditions(root)) {
    content.content = group_of(view(root, scope, {0, 0, scope.viewport.x, scope.viewport.y}));
  }
  add_effects(content, root, scope);
  Node page = group_node(group_of(std::move(content)));

  const Rect ink = page.ink.value_or(Rect{});
  if (!std::isfinite(size.x)) size.x = ink.right() > 0 ? ink.right() : kDefaultViewport.x;
  if (!std::isfinite(size.y)) size.y = ink.bottom() > 0 ? ink.bottom() : kDefaultViewport.y;
  if (!Transform::scaling(size.x, size.y).inverse()) {
    document_.fail(root, "the drawing's size is out of range");
  }
  page.isolated = true;
  page.clips.push_back(outline_of({0, 0, size.x, size.y}));
  return {size, std::move(page), document_.take_warnings()};
}

std::optional<Node> Resolver::node_for(const Element& element, const Scope& parent,
                                       const Element* user) {
  const bool is_symbol = user != nullptr && element.name == "symbol";
  if (!is_drawable(element) && !is_symbol && !is_unsupported(element)) return {};
  if (parent.in_clip_path && !is_shape(element) && !is_one_of(element, {"use", "text"})) return {};

  const Visit visit(*this, element);
  const Style style = compute_style(element, parent.style, document_);
  const Scope scope = parent.with(style);
  const Transform placement = style.placement(scope.viewport);
  if (!style.displayed || !meets_conditions(element) || !placement.inverse()) return {};

  std::optional<Node> node;
  if (is_shape(element)) {
    node = shape(element, scope);
  } else if (is_unsupported(element)) {
    document_.warn_unsupported(element, fmt::format("<{}>", element.name));
  } else if (element.name == "image") {
    node = image(element, scope);
  } else if (element.name == "text") {
    node = text_node(*this, element, scope);
  } else if (element.name == "use") {
    node = instance(element, scope);
  } else if (element.name == "svg" || is_symbol) {
    node = nested_viewport(element, scope, user);
  } else if (element.name == "switch") {
    node = Node{chosen_child_of(element, scope)};
  } else {
    node = Node{children_of(element, scope)};
  }
  if (!node) return {};
  node->transform = placement * node->transform;
  add_effects(*node, element, scope);
  return node;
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
    node.isolated = style.isolated || !style.clip_path.empty();
  }
  finish(node);
}

Group Resolver::children_of(const Element& element, const Scope& scope) {
  Group group;
  for (const Element* child : element.children) {
    if (auto node = node_for(*child, scope)) group.push_back(std::move(*node));
  }
  return group;
}

Group Resolver::chosen_child_of(const Element& element, const Scope& scope) {
  for (const Element* child : element.children) {
    if (is_drawable(*child) && meets_conditions(*child)) return group_of(node_for(*child, scope));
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
  return Node{group_of(node_for(*target, scope, &use)),
              Transform::translation(scope.measures().x(get("x")), scope.measures().y(get("y")))};
}

std::optional<Node> Resolver::nested_viewport(const Element& element, const Scope& scope,
                                              const Element* user) {
  const auto position = [&](std::string_view name) {
    return document_.get(element, name, read_length).value_or(Length{});
  };
  const auto side = [&](std::string_view name) {
    auto length = user != nullptr ? document_.get(*user, name, read_size) : std::nullopt;
    if (!length) length = document_.get(element, name, read_size);
    return length.value_or(Length::percent(100));
  };
  const Measures measures = scope.measures();
  const Rect viewport{measures.x(position("x")), measures.y(position("y")),
                      measures.x(side("width")), measures.y(side("height"))};
  Node node{group_of(view(element, scope, viewport))};
  if (scope.style.clips_overflow) node.clips.push_back(outline_of(viewport));
  return node;
}

// The children of an `svg` or a `symbol`, with its view box fitted to `viewport`.
std::optional<Node> Resolver::view(const Element& element, const Scope& scope,
                                   const Rect& viewport) {
  const Rect box = document_.get(element, "viewBox", read_view_box)
                       .value_or(Rect{0, 0, viewport.width, viewport.height});
  const Fit fit = document_.get(element, "preserveAspectRatio", read_fit).value_or(Fit{});
  if (std::min({box.width, box.height, viewport.width, viewport.height}) <= 0) return {};
  return group_node(children_of(element, {scope.style, {box.width, box.height}}),
                    fit.map(box, viewport));
}

std::optional<Node> Resolver::shape(const Element& element, const Scope& scope) {
  Shape result{{shape_path(element, scope.measures(), document_)}};
  if (result.outline.path.verbs().size() < 2) return {};
  dress(result, element, scope, result.outline.path.bounds());
  if (result.stroke && !scope.style.dashes.empty() && element.attribute("pathLength")) {
    document_.warn_unsupported(element, "pathLength");
  }
  return Node{std::move(result)};
}

void Resolver::dress(Shape& shape, const Element& element, const Scope& scope, const Rect& box) {
  const Style& style = scope.style;
  shape.outline.rule = scope.in_clip_path ? style.clip_rule : style.fill_rule;
  shape.outline.edges = style.edges;
  shape.stroke_first = style.stroke_first;
  if (style.visible && scope.in_clip_path) {
    shape.fill = Paint{};
  } else if (style.visible) {
    shape.fill = paint(element, scope, style.fill, style.fill_opacity, box);
    if (style.stroke_width.value > 0) {
      shape.stroke = paint(element, scope, style.stroke, style.stroke_opacity, box);
    }
  }
  if (shape.stroke) shape.pen = pen_of(style, scope.measures());
}

std::optional<Paint> Resolver::paint(const Element& element, const Scope& scope,
                                     const PaintValue& value, double opacity, const Rect& box) {
  if (opacity == 0) return {};
  std::optional<Paint> result;
  if (value.color) result = Paint{value.color->resolve(scope.style.color)};
  if (const Element* server = value.url.empty() ? nullptr : document_.follow(element, value.url)) {
    if (Gradients::is_gradient(*server)) {
      result = gradients_.paint(*server, box, scope.viewport, result);
    } else {
      document_.warn_unsupported(element, fmt::format("painting with <{}>", server->name));
    }
  }
  if (result) result->opacity = opacity;
  return result;
}

}  // namespace trapeze::svg
