#pragma once

#include "svg/filters/run.h"
#include "svg/limits/drawing_budget.h"
#include "svg/tree/tree.h"

#include <map>
#include <tuple>

namespace trapeze::svg {

/// Draws one tree, on any canvases of one device.
class Painter final : public filters::NodePainter {
 public:
  /// The size of the picture sets the budget.
  explicit Painter(Size picture, bool dithers = false) : budget_(picture), dithers_(dithers) {}

  void draw(const Node& node, Canvas& canvas) override;
  void draw_content(const Node& node, Canvas& canvas) override;

  /// Counts the layers and the filters of a node against the limits and draws nothing, so that too
  /// much is refused at once. `outer` maps its parent to the target, of which `visible` shows.
  void check_budget(const Node& node, const Transform& outer, const Box& visible);

  DrawingBudget& budget() { return budget_; }

 private:
  void draw_layer(const Node& node, const Rect& ink, Canvas& canvas);
  void draw(const PaintedPath& shape, Canvas& canvas);
  void draw(const Group& group, Canvas& canvas);
  void draw(const Copies& copies, Canvas& canvas);
  void narrow_clip(const Mask& mask, const Rect& ink, Canvas& canvas);
  Reservation reserve_group(const Rect& ink, const Transform& transform, const Box& clip);
  Reservation reserve_group(const Rect& ink, const Canvas& canvas) {
    return reserve_group(ink, canvas.transform(), canvas.clip_bounds());
  }
  Source source_of(const Paint& paint, const PaintedPath& shape, Canvas& canvas);
  Source bitmap_source(const Bitmap& bitmap, Canvas& canvas);
  Source dithered_source(const Gradient& gradient, const Rect& ink, Canvas& canvas);
  Source pattern_source(const Pattern& pattern, const Rect& ink, Canvas& canvas);
  Source draw_tiles(const Pattern& pattern, const Rect& tiles, const Path& borders, const Rect& ink,
                    Canvas& canvas);

  /// Each image at the widths and heights that it is needed in.
  std::map<std::tuple<const Image*, int, int>, Surface> uploads_;
  Source backdrop_ = Color::transparent();
  DrawingBudget budget_;
  bool dithers_;
  bool in_tiles_ = false;  ///< Whether what is drawn now is drawn once for each of several tiles.
};

}  // namespace trapeze::svg
