#include "links.h"

namespace trapeze::svg {

void add_links(const Node& node, Canvas& canvas, const Transform& outer) {
  const Transform transform = outer * node.transform;
  if (!node.link.empty()) {
    // A shape with no paint is a common way to mark where to click.
    const Rect box =
        node.ink ? painted_box(node, outer) : bounding_box(node, transform).value_or(Rect{});
    if (has_area(box)) canvas.add_link(box, node.link);
  }
  if (const auto* group = std::get_if<Group>(&node.content)) {
    for (const Node& child : *group) add_links(child, canvas, transform);
  }
}

}  // namespace trapeze::svg
