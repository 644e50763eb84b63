// The elements that fit something into a rectangle: `svg`, `symbol` and `image`.

#include "resolver.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace trapeze::svg {
namespace {

// What percentages refer to in a document that gives no size.
constexpr Point kDefaultViewport{100, 100};

// The size that a root asks for. A side that only the content can tell is infinite.
Point own_size(const Element& root, const Style& style, Document& document) {
  const auto side = [&](std::string_view name) -> std::optional<double> {
    const auto length = document.get(root, name, read_length);
    if (!length || (length->unit == Length::Unit::percent && length->value > 0)) return {};
    return style.measures(kDefaultViewport).x(*length);
  };
  const auto width = side("width");
  const auto height = side("height");
  const auto box = document.get(root, "viewBox", read_view_box);
  if (!box || !has_area(*box)) return {width.value_or(INFINITY), height.value_or(INFINITY)};
  return {width.value_or(height ? *height * box->width / box->height : box->width),
          height.value_or(width ? *width * box->height / box->width : box->height)};
}

// Whether the root gives its size in a unit of paper.
bool has_physical_size(const Element& root) {
  Scanner side(root.attribute("width").value_or(root.attribute("height").value_or("")));
  constexpr std::array kUnitsOfPaper{"in", "cm", "mm", "q", "pt", "pc"};
  return side.number() && std::ranges::count(kUnitsOfPaper, lowered(side.unit())) > 0;
}

// A browser gives the root a box as HTML has. Of that, only a colour behind it is drawn.
void warn_of_box(const Element& root, const Style& style, Document& document) {
  constexpr std::array kOfBoxes{"background", "background-image", "border", "border-radius",
                                "padding"};
  for (const auto& [property, written] : root.declarations) {
    if (std::ranges::count(kOfBoxes, property) == 0) continue;
    const auto value = substitute(written, style.variables.get(), root, document).value_or("none");
    Scanner first(value);
    const bool is_plain =
        first.number() == 0.0 || read_all(value, read_color_value) ||
        std::ranges::count(std::array{"none", "initial", "inherit", "unset"}, value) > 0;
    if (!is_plain) document.warn_invalid(root, {property, written});
  }
}

Point finite_or(Point size, Point otherwise) {
  return {std::isfinite(size.x) ? size.x : otherwise.x,
          std::isfinite(size.y) ? size.y : otherwise.y};
}

}  // namespace

Tree Resolver::resolve() {
  const Element& root = document_.root();
  const Point asked = own_size(root, style_in_place(root, document_), document_);
  if (asked.x <= 0 || asked.y <= 0) {
    document_.fail(root,
                   asked.x <= 0 ? "the drawing's width must be positive"
                                : "the drawing's height must be positive",
                   ErrorKind::file);
  }
  document_.set_page(finite_or(asked, kDefaultViewport));
  const SvgOptions& options = document_.options();
  if (!options.element.empty()) single_out(options.element);
  Node content = root_node(root, document_.page(), {});
  const Rect ink = content.ink.value_or(Rect{});
  Point size = finite_or(asked, {ink.right() > 0 ? ink.right() : kDefaultViewport.x,
                                 ink.bottom() > 0 ? ink.bottom() : kDefaultViewport.y});
  const auto move = [&](const Transform& by) {
    // The page itself keeps no transform, since it gets the frame.
    content = group_node(group_of(group_node(group_of(std::move(content)), by)));
  };
  if (options.dpi != 96 && has_physical_size(root)) {
    const double zoom = options.dpi / 96;
    size = size * zoom;
    move(Transform::scaling(zoom, zoom));
  }
  if (!options.element.empty()) {
    const Rect box = painted_box(content);
    if (!has_area(box)) {
      document_.fail(
          root, fmt::format("the element '{:.60}' draws nothing where it stands", options.element),
          ErrorKind::file);
    }
    size = {box.width, box.height};
    move(Transform::translation(-box.x, -box.y));
  }
  if (!Transform::scaling(size.x, size.y).inverse()) {
    document_.fail(root, "the drawing's size is out of range", ErrorKind::file);
  }
  frame(content, root, size);
  images_.decode();
  return {size, std::move(content), document_.take_warnings(), options.dithers};
}

void Resolver::single_out(const std::string& id) {
  const Element& root = document_.root();
  auto found = root.file->by_id.find(id);
  if (found == root.file->by_id.end() && id.starts_with('#'))
    found = root.file->by_id.find(std::string_view(id).substr(1));
  if (found == root.file->by_id.end()) {
    document_.fail(root, fmt::format("no element has the id '{:.60}'", id), ErrorKind::file);
  }
  for (const Element* it = found->second; it->parent != nullptr; it = it->parent) {
    only_children_.emplace(it->parent, it);
  }
}

Node Resolver::root_node(const Element& root, Point size, const Transform& to_page) {
  const Document::Visit visit(document_, root);
  const Style style = style_in_place(root, document_);
  Node node{.transform = style.placement(size)};
  const Scope scope{.style = style, .viewport = size, .to_page = to_page * node.transform};
  if (style.displayed && meets_conditions(root, document_)) {
    node.content = group_of(view(root, scope, {0, 0, size.x, size.y}));
  }
  add_effects(node, root, scope);
  return group_node(group_of(std::move(node)));
}

void Resolver::frame(Node& page, const Element& root, Point size) {
  const Outline edge{Path().add_rect({0, 0, size.x, size.y})};
  const Style style = style_in_place(root, document_);
  warn_of_box(root, style, document_);
  if (const Color color = style.background.resolve(style.color); color.alpha != 0) {
    auto& layers = std::get<Group>(page.content);
    finish(*layers.insert(layers.begin(), Node{PaintedPath{edge, Paint{color}}}));
    finish(page);
  }
  page.isolated = true;
  page.clips.push_back(edge);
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
  if (scope.style.clips_overflow) node.clips.push_back({Path().add_rect(viewport)});
  return node;
}

std::optional<Node> Resolver::view(const Element& element, const Scope& scope,
                                   const Rect& viewport) {
  const Rect box = document_.get(element, "viewBox", read_view_box)
                       .value_or(Rect{0, 0, viewport.width, viewport.height});
  if (!has_area(box) || !has_area(viewport)) return {};
  const Transform fit = fit_of(element).map(box, viewport);
  Scope inside = scope.under(fit);
  inside.viewport = {box.width, box.height};
  return group_node(children_of(element, inside), fit);
}

Fit Resolver::fit_of(const Element& element) {
  return document_.get(element, "preserveAspectRatio", read_fit).value_or(Fit{});
}

Point Resolver::size_of(const Images::Picture& picture) {
  if (picture.root == nullptr) {
    return {static_cast<double>(picture.size.width), static_cast<double>(picture.size.height)};
  }
  return own_size(*picture.root, style_in_place(*picture.root, document_), document_);
}

std::optional<Node> Resolver::image(const Element& element, const Scope& scope) {
  const Images::Picture* source = images_.find(element);
  if (source == nullptr) return {};
  const Point natural = finite_or(size_of(*source), kDefaultViewport);
  const Measures measures = scope.measures();
  const auto position = [&](std::string_view name) {
    return document_.get(element, name, read_length).value_or(Length{});
  };
  const auto width = document_.get(element, "width", read_size);
  const auto height = document_.get(element, "height", read_size);
  Rect viewport{measures.x(position("x")), measures.y(position("y")),
                width ? measures.x(*width) : natural.x, height ? measures.y(*height) : natural.y};
  if (!width) viewport.width = viewport.height * natural.x / natural.y;
  if (!height) viewport.height = viewport.width * natural.y / natural.x;
  std::optional<Node> node = picture(element, scope, viewport);
  if (node) node->box = viewport;
  return node;
}

std::optional<Node> Resolver::picture(const Element& element, const Scope& scope,
                                      const Rect& viewport) {
  const Images::Picture* source = images_.find(element);
  if (source == nullptr || !has_area(viewport)) return {};
  const Point size = finite_or(size_of(*source), {viewport.width, viewport.height});
  const Rect natural{0, 0, size.x, size.y};
  if (!has_area(natural)) return {};
  const Fit fit = fit_of(element);
  const Transform placement = fit.map(natural, viewport);
  const bool is_cut = fit.scale == Fit::Scale::slice && scope.style.clips_overflow;
  const Outline edge{Path().add_rect(is_cut ? viewport : placement.map_bounds(natural))};

  Node node{PaintedPath{edge}};
  if (scope.style.visible && source->root == nullptr) {
    node.content = PaintedPath{
        edge, Paint{Bitmap{source->pixels, placement, scope.style.quality, source->jpeg}}};
  } else if (scope.style.visible) {
    Node page = root_node(*source->root, size, scope.to_page * placement);
    frame(page, *source->root, size);
    page.transform = placement;
    node.content = group_of(std::move(page));
    if (is_cut) node.clips.push_back(edge);
  }
  finish(node);
  return node;
}

}  // namespace trapeze::svg
