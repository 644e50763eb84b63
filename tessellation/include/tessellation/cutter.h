#pragma once

#include <trapeze/tessellator.h>
#include <values/outline.h>

#include <functional>
#include <memory>
#include <optional>
#include <span>

namespace trapeze::tessellation {

/// Takes how many samples are inside each pixel of the row `y` of a box.
using CountSink = std::function<void(int y, std::span<const int> counts)>;

/// Turns fills and strokes into polygons, and cuts those into trapezoids: the work behind
/// `Tessellator`, and behind a canvas.
///
/// A *tangle* is a path with so many corners or crossings that its trapezoids would cost more than
/// its pixels. A caller that is about to draw it can take the count of samples in each pixel
/// instead, whose size does not depend on the path.
class Cutter {
 public:
  enum class Tangles : std::uint8_t { cut, counted };
  /// Valid until the next call. Nothing for a tangle that is left to be counted.
  using Trapezoids = std::optional<std::span<const Trapezoid>>;

  Cutter();
  ~Cutter();

  /// Each makes the polygon of a path, for the calls that follow.
  void fill(const Path& path, FillRule rule, const Tessellation& how);
  void stroke(const Path& path, const Pen& pen, const Tessellation& how);
  /// The same for a rectangle, with no path. False unless it is upright on the device.
  bool fill(const Rect& rect, const Transform& transform);

  /// The pixels that the polygon covers, if it is a rectangle of whole ones. Else none.
  Box whole_pixels() const;
  /// The polygon as it is, if a rasterizer would be quicker with that than with its trapezoids.
  /// Valid until the next polygon.
  std::optional<Outline> outline() const;
  Trapezoids cut(const Tessellation& how, Tangles tangles = Tangles::cut);

  /// Holds the pixels in view that the last tangle covers. Unless it was cut for `only_samples`,
  /// that leaves room for it to move by less than a pixel.
  Box tangle_bounds() const;
  /// Counts its samples in each row of that box, once it has moved by such an `offset`.
  void count_tangle(FixedPoint offset, const CountSink& sink);

  /// Whether a fill or a stroke would cover a sample at `point`. Neither is cut.
  bool hits(Point point, const Path& path, FillRule rule, const Tessellation& how);
  bool hits(Point point, const Path& path, const Pen& pen, const Tessellation& how);

 private:
  struct Stages;
  std::unique_ptr<Stages> stages_;
};

}  // namespace trapeze::tessellation
