#include "apply.h"

namespace trapeze::svg {

void draw_filtered(Painter& painter, const Node& node, Canvas& canvas) {
  painter.draw_content(node, canvas);
}

}  // namespace trapeze::svg
