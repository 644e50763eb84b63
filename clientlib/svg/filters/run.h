#pragma once

#include "plan.h"
#include "raster.h"

namespace trapeze::svg::filters {

/// Draws the nodes that filters take as input.
class NodePainter {
 public:
  /// Draws a node, and leaves the canvas's state as it was.
  virtual void draw(const Node& node, Canvas& canvas) = 0;
  /// Draws only its content, on a canvas whose user's coordinates are those of the node.
  virtual void draw_content(const Node& node, Canvas& canvas) = 0;

 protected:
  ~NodePainter() = default;
};

/// Carries out a plan, which has tasks, for the filters of `node`. The result is in sRGB.
Raster run(const Plan& plan, const Node& node, NodePainter& painter, const RasterFactory& rasters);

}  // namespace trapeze::svg::filters
