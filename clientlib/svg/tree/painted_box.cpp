#include "tree.h"

#include <trapeze/error.h>
#include <trapeze/tessellator.h>

namespace trapeze::svg {
namespace {

void add_box(Path& boxes, const Rect& box) {
  if (has_area(box)) boxes.add_rect(box);
}

void add_boxes(Path& boxes, const PaintedPath& shape, const Transform& transform) {
  const Path& path = shape.outline.path;
  if (shape.fill) {
    add_box(boxes,
            shape.glyphs ? transform.map_bounds(shape.glyphs->bounds()) : path.bounds(transform));
  }
  if (!shape.stroke) return;
  try {
    add_box(boxes, Tessellator().bounds(path, shape.pen, {.transform = transform}));
  } catch (const Error&) {
    add_box(boxes, transform.map_bounds(ink_of(shape).value_or(Rect{})));
  }
}

}  // namespace

Rect painted_box(const Node& node, const Transform& outer) {
  if (!node.ink) return {};
  const Transform transform = outer * node.transform;
  Path boxes;
  if (node.filters) {
    add_box(boxes, transform.map_bounds(*node.ink));
  } else if (const auto* shape = std::get_if<PaintedPath>(&node.content)) {
    add_boxes(boxes, *shape, transform);
  } else if (const auto* copies = std::get_if<Copies>(&node.content)) {
    const Rect one = painted_box(*copies->node);
    for (const Transform& placement : copies->placements)
      add_box(boxes, (transform * placement).map_bounds(one));
  } else {
    for (const Node& child : std::get<Group>(node.content))
      add_box(boxes, painted_box(child, transform));
  }
  Rect box = boxes.bounds();
  for (const Outline& clip : node.clips) box = overlap(box, clip.path.bounds(transform));
  return box;
}

}  // namespace trapeze::svg
