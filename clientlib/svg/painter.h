#pragma once

#include "tree.h"

#include <unordered_map>
#include <utility>

namespace trapeze::svg {

/// Draws one tree, on any canvases of one device.
class Painter {
 public:
  /// Counts a surface against the limit on layers, for as long as it lives.
  class Lease {
   public:
    Lease(Lease&& other) noexcept
        : painter_(other.painter_), pixels_(std::exchange(other.pixels_, 0)) {}
    Lease& operator=(Lease&&) = delete;
    ~Lease() { painter_.leased_pixels_ -= pixels_; }

   private:
    friend class Painter;
    Lease(Painter& painter, std::int64_t pixels) : painter_(painter), pixels_(pixels) {}

    Painter& painter_;
    std::int64_t pixels_;
  };

  /// The size of the picture sets that limit.
  explicit Painter(Size picture);

  /// Draws a node, and leaves the canvas's state as it was.
  void draw(const Node& node, Canvas& canvas);
  /// Draws only its content, on a canvas whose user's coordinates are those of the node.
  void draw_content(const Node& node, Canvas& canvas);

  /// Counts the layers and the filters of a node against the limits and draws nothing, so that too
  /// much is refused at once. `outer` maps its parent to the target, of which `visible` shows.
  void rehearse(const Node& node, const Transform& outer, const Box& visible);

  /// To be taken before a surface of `size` is made. Throws an `Error` past the limit.
  [[nodiscard]] Lease lease(Size size);
  /// To be called before a filter does `work`. Throws an `Error` past the limit on all of them.
  void spend_on_filter(double work);

 private:
  void draw_layer(const Node& node, const Rect& ink, Canvas& canvas);
  void draw(const Shape& shape, Canvas& canvas);
  void draw(const Group& group, Canvas& canvas);
  void draw(const Copies& copies, Canvas& canvas);
  void narrow_clip(const Mask& mask, const Rect& ink, Canvas& canvas);
  Lease lease_group(const Rect& ink, const Transform& transform, const Box& clip);
  Lease lease_group(const Rect& ink, const Canvas& canvas) {
    return lease_group(ink, canvas.transform(), canvas.clip_bounds());
  }
  Source source_of(const Paint& paint, const Shape& shape, Canvas& canvas);
  Source pattern_source(const Pattern& pattern, const Rect& ink, Canvas& canvas);
  Source draw_tiles(const Pattern& pattern, const Rect& tiles, const Rect& ink, Canvas& canvas);

  std::unordered_map<const Image*, Surface> uploads_;
  Source backdrop_ = Color::transparent();
  std::int64_t most_pixels_;
  std::int64_t leased_pixels_ = 0;
  double filter_work_left_;
  bool in_tiles_ = false;  ///< Whether what is drawn now is drawn once for each of several tiles.
};

}  // namespace trapeze::svg
