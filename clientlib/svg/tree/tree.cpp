#include "tree.h"

#include "svg/limits/document.h"

#include <algorithm>
#include <cmath>

#include <utility>

namespace trapeze::svg {
namespace {

void include(std::optional<Rect>& all, const Rect& one) {
  const Rect old = all.value_or(one);
  const double x = std::min(old.x, one.x);
  const double y = std::min(old.y, one.y);
  all = {x, y, std::max(old.right(), one.right()) - x, std::max(old.bottom(), one.bottom()) - y};
}

std::optional<Rect> ink_of(const Group& group) {
  std::optional<Rect> ink;
  for (const Node& child : group) {
    if (child.ink) include(ink, child.transform.map_bounds(*child.ink));
  }
  return ink;
}

std::optional<Rect> ink_of(const Copies& copies) {
  std::optional<Rect> ink;
  const Node& node = *copies.node;
  for (const Transform& placement : copies.placements) {
    if (node.ink) include(ink, (placement * node.transform).map_bounds(*node.ink));
  }
  return ink;
}

bool blends_outward(const Node& node) {
  return node.blend != Operator::over || node.reads_backdrop ||
         (node.content_blends && !node.isolated);
}

void fold_opacity(Node& node) {
  if (node.filters) return;
  if (auto* group = std::get_if<Group>(&node.content)) {
    if (group->size() != 1 || node.content_blends) return;
    group->front().opacity *= std::exchange(node.opacity, 1);
    fold_opacity(group->front());
  } else if (paints_once(node)) {
    auto& shape = std::get<PaintedPath>(node.content);
    std::optional<Paint>& paint = shape.fill ? shape.fill : shape.stroke;
    if (paint) paint->opacity *= std::exchange(node.opacity, 1);
  }
}

}  // namespace

std::optional<Rect> ink_of(const PaintedPath& shape) {
  if (!shape.fill && !shape.stroke) return std::nullopt;
  const Rect box = shape.glyphs ? shape.glyphs->bounds() : shape.outline.path.bounds();
  const double margin = shape.stroke ? shape.pen.reach() * shape.pen.width / 2 : 0;
  return Rect{box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin};
}

bool has_area(const Rect& rect) {
  return rect.width > 0 && rect.height > 0 && std::isfinite(rect.right() + rect.bottom());
}

bool is_in_range(const Rect& rect, const Transform& to_page) {
  const auto is_small = [](const Rect& it) {
    return std::abs(it.x) + std::abs(it.y) + it.width + it.height < limits::kCoordinate;
  };
  return is_small(rect) && is_small(to_page.map_bounds(rect));
}

Rect overlap(const Rect& a, const Rect& b) {
  const double x = std::max(a.x, b.x);
  const double y = std::max(a.y, b.y);
  const Rect both{x, y, std::min(a.right(), b.right()) - x, std::min(a.bottom(), b.bottom()) - y};
  return has_area(a) && has_area(both) ? both : Rect{};
}

Group group_of(std::optional<Node> node) {
  Group group;
  if (node) group.push_back(std::move(*node));
  return group;
}

Node group_node(Group children, const Transform& transform) {
  Node node{.content = std::move(children), .transform = transform};
  finish(node);
  return node;
}

void finish(Node& node) {
  if (node.opacity == 0) return node.ink.reset();
  if (node.filters) return;
  node.ink = std::visit([](const auto& content) { return ink_of(content); }, node.content);
  if (const auto* group = std::get_if<Group>(&node.content)) {
    node.content_blends = std::ranges::any_of(*group, blends_outward);
  } else if (const auto* copies = std::get_if<Copies>(&node.content)) {
    node.content_blends = blends_outward(*copies->node);
  }
  if (node.opacity < 1) fold_opacity(node);
}

bool paints_once(const Node& node) {
  const auto* shape = std::get_if<PaintedPath>(&node.content);
  return node.filters || (shape != nullptr && !(shape->fill && shape->stroke));
}

std::optional<Rect> bounding_box(const Node& node, const Transform& transform) {
  if (node.box) return transform.map_bounds(*node.box);
  if (const auto* shape = std::get_if<PaintedPath>(&node.content)) {
    return shape->outline.path.bounds(transform);
  }
  if (std::holds_alternative<Copies>(node.content)) return {};
  std::optional<Rect> all;
  for (const Node& child : std::get<Group>(node.content)) {
    if (const auto box = bounding_box(child, transform * child.transform)) include(all, *box);
  }
  return all;
}

std::optional<Rect> stroke_box(const Node& node) {
  const auto* shape = std::get_if<PaintedPath>(&node.content);
  const auto* group = std::get_if<Group>(&node.content);
  if (group == nullptr || node.box) {
    const auto box = bounding_box(node);
    if (!box || shape == nullptr || !shape->stroke) return box;
    const double width = shape->pen.width;
    return Rect{box->x - width / 2, box->y - width / 2, box->width + width, box->height + width};
  }
  std::optional<Rect> all;
  for (const Node& child : *group) {
    if (const auto box = stroke_box(child)) include(all, child.transform.map_bounds(*box));
  }
  return all;
}

}  // namespace trapeze::svg
