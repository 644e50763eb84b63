#pragma once

#include <trapeze/path.h>
#include <trapeze/pen.h>
#include <trapeze/shape.h>
#include <trapeze/source.h>
#include <trapeze/surface.h>
#include <trapeze/text.h>
#include <trapeze/triangles.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

namespace trapeze {

/// Whether the edges of shapes and clips are antialiased.
enum class Edges : std::uint8_t { smooth, sharp };

/// What of a mask counts.
enum class MaskBy : std::uint8_t {
  alpha,
  components,  ///< Each channel of the mask, for that channel of the source.
};

/// Draws on a surface, by the same calls and with the same bytes on every device.
///
/// Its state starts as: opaque black, `over`, smooth, precise, `Pen{}`, flatness 0.1, no clip, and
/// the transform that scales the target's units to its pixels. A call with a bad argument, such as
/// NaN, throws an `Error` and changes nothing.
class Canvas {
 public:
  explicit Canvas(Surface target);
  Canvas(Canvas&&) noexcept;
  Canvas& operator=(Canvas&&) noexcept;
  ~Canvas();

  /// The surface that it was made for.
  const Surface& target() const;

  /// Remembers the whole state, for the matching `restore`.
  void save();
  /// Throws if there is no `save` to match, within the current group.
  void restore();

  /// These change the user's coordinates, in which paths, pens and sources are given. Under a
  /// singular transform shapes have no area.
  void translate(double x, double y);
  void scale(double x, double y);
  void rotate(double degrees);
  void concat(const Transform& transform);
  void set_transform(const Transform& transform);
  /// From the user's coordinates to the target's pixels.
  const Transform& transform() const;

  /// The source stays where the present transform puts it, whatever transform comes later.
  void set_source(const Source& source);
  void set_source(Color color);
  /// Any operator applies over the whole clip, except that `src` and `clear` blend by coverage.
  void set_operator(Operator op);
  void set_pen(Pen pen);
  const Pen& pen() const;
  void set_edges(Edges edges);
  /// The samples that smooth edges count. It starts as `Depth::eight`.
  void set_depth(Depth depth);
  /// Antialiases smooth shapes and text for the stripes of an LCD. Best on an opaque target.
  void set_stripes(Stripes stripes);
  /// Combines colours as amounts of light, rather than as they are stored.
  void set_linear_light(bool linear);
  void set_mode(Mode mode);
  /// How far, in pixels, a flattened curve may stray. Positive; less than 1/4096 counts as that.
  void set_flatness(double pixels);

  /// Narrows the clip to the inside of `path`.
  void clip(const Path& path, FillRule rule = FillRule::nonzero);
  /// Narrows the clip to the union of boxes, or to the summed coverage of trapezoids, given in the
  /// target's pixels.
  void clip(std::span<const Box> boxes);
  void clip(std::span<const Trapezoid> trapezoids);
  /// Narrows the clip to the summed coverage of triangles.
  void clip(std::span<const Point> corners, Topology topology);
  /// Narrows the clip by the alpha of `mask`.
  void clip(const Source& mask);
  /// Pixels of the target beyond this box are clipped away.
  Box clip_bounds() const;

  /// Draws the source over the whole clip, at an opacity from 0 to 1.
  void paint(double opacity = 1);
  /// Draws the source through `mask`.
  void mask(const Source& mask, MaskBy by = MaskBy::alpha);
  /// Draws the source inside `path`, each contour closed. `opacity` scales the coverage.
  void fill(const Path& path, FillRule rule = FillRule::nonzero, double opacity = 1);
  /// Draws the source where the pen passes along `path`. Overlaps cover once.
  void stroke(const Path& path, double opacity = 1);
  /// Draws the source through the summed coverage of trapezoids, given in the target's pixels.
  void fill(std::span<const Trapezoid> trapezoids);
  /// The same for a kept shape, moved by `offset` of the target's pixels.
  void fill(const Shape& shape, Point offset = {});
  /// Draws the source through the summed coverage of triangles, so that those which abut leave no
  /// seam.
  void fill(std::span<const Point> corners, Topology topology);
  /// Draws triangles in the colours of their vertices, in place of the source. They leave no seams,
  /// and where they overlap the later is on top.
  void shade(std::span<const Vertex> vertices, Topology topology);

  /// Draws the source through the glyphs of `text` as one shape, from `origin` on its first
  /// baseline. Glyphs in colour bring their own.
  void fill(const Text& text, Point origin, double opacity = 1);
  /// Lays out a string and draws it. Keep a `Text` to draw one more than once.
  void fill_text(std::string utf8, Point origin, const Font& font);

  /// Saves the state and sends drawing to a transparent layer, with the operator `over`. The layer
  /// spans the clip's bounds, cut down to `bounds` in the user's coordinates if given. The clip's
  /// shape applies later, once, when the layer is drawn.
  void begin_group(const std::optional<Rect>& bounds = std::nullopt);
  /// Restores the state of `begin_group`, and paints the layer with that operator and clip.
  void end_group(double opacity = 1);
  /// Restores the state of `begin_group`, and returns the layer as a source that lies where it was
  /// drawn, for `set_source`, `mask` or `clip`.
  [[nodiscard]] Source take_group();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze
