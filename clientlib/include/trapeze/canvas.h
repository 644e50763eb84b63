#pragma once

#include <trapeze/api.h>
#include <trapeze/length.h>
#include <trapeze/path.h>
#include <trapeze/pen.h>
#include <trapeze/shape.h>
#include <trapeze/source.h>
#include <trapeze/surface.h>
#include <trapeze/text.h>
#include <trapeze/triangles.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

namespace trapeze {

class DrawOperation;
class ImageFilter;
class Paragraph;
class Region;
class Texture;

/// Whether the edges of shapes and clips are antialiased.
enum class Edges : std::uint8_t { smooth, sharp };

/// Whether small glyphs are fitted to the pixels.
enum class Hinting : std::uint8_t {
  none,
  light,  ///< Up and down only, so no measure of a text changes.
};

/// What of a mask counts.
enum class MaskBy : std::uint8_t {
  alpha,
  components,  ///< Each channel of the mask, for that channel of the source.
};

/// A corner for `Canvas::draw_mesh`.
struct MeshVertex {
  Point position;
  Color color = Color::rgb(0xFFFFFF);  ///< Multiplies the texture.
  Point texel{};                       ///< The point of the texture that lies here, in its pixels.
};

/// Draws on a surface, by the same calls and with the same bytes on every device.
///
/// Its state starts as: opaque black, `over`, smooth, precise, `Pen{}`, flatness 0.1, no clip, and
/// the transform that scales the target's units to its pixels. A call with a bad argument, such as
/// NaN, throws an `Error` and changes nothing.
class TRAPEZE_API Canvas {
  class TRAPEZE_LOCAL Impl;

 public:
  /// Puts the canvas's state back when it ends, by an exception too. Saves and groups that were
  /// left open end with it, and such a group is not drawn. It must end before the canvas does.
  class Scope {
   public:
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    friend class Canvas;
    TRAPEZE_LOCAL explicit Scope(Impl& canvas);

    Impl& canvas_;
  };

  explicit Canvas(Surface target);
  Canvas(Canvas&&) noexcept;
  Canvas& operator=(Canvas&&) noexcept;
  ~Canvas();

  /// The surface that it was made for.
  const Surface& target() const;

  /// Remembers the whole state, for the matching `restore`.
  void save();
  /// Throws if there is no `save` to match, within the current group or scope.
  void restore();
  /// The same pair, as a guard.
  [[nodiscard]] Scope scope();
  /// A canvas to hand to a component. It starts in this one's state, with its origin at the corner
  /// of `area` and its clip narrowed to that. Nothing that it does widens that clip or changes this
  /// canvas's state.
  [[nodiscard]] Canvas child(const Rect& area) const;

  /// A length in the units that the canvas starts with.
  double units(Length length) const;
  /// The target's pixels to an inch, and the size of one.
  double resolution() const;
  Length pixel_size() const;
  /// The width of a line that looks thin and crisp: the whole pixels in a unit, and at least one.
  Length thin_line() const;

  /// These change the user's coordinates, in which paths, pens and sources are given. Under a
  /// singular transform shapes have no area.
  void translate(double x, double y);
  void scale(double x, double y);
  void rotate(double degrees);
  void concat(const Transform& transform);
  void set_transform(const Transform& transform);
  /// Back to the transform that this canvas started with.
  void reset_transform();
  /// From the user's coordinates to the target's pixels.
  const Transform& transform() const;

  /// The source stays where the present transform puts it, whatever transform comes later.
  void set_source(const Source& source);
  void set_source(Color color);
  void set_source(const Texture& texture);
  /// Reads every image with this quality in place of its own, or with none, no longer.
  void set_quality(std::optional<Quality> quality);
  /// Any operator applies over the whole clip, except that `src` and `clear` blend by coverage.
  void set_operator(Operator op);
  /// In place of the operator: one formula for all channels, or one each for colour and alpha.
  void set_operation(const DrawOperation& both);
  void set_operation(const DrawOperation& color, const DrawOperation& alpha);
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
  /// Sharpens small upright text, whose bytes then depend on FreeType's release too. It starts as
  /// `none`, and documents for print ignore it.
  void set_hinting(Hinting hinting);

  /// The source in the user's present coordinates, so that `set_source` leaves it where it is.
  Source source() const;
  /// The operator. It is `src` while a draw operation that equals no operator is set.
  Operator op() const;
  /// Each returns what its `set_` function was last given, or else what the canvas started with.
  std::optional<Quality> quality() const;
  Edges edges() const;
  Depth depth() const;
  Stripes stripes() const;
  bool linear_light() const;
  Mode mode() const;
  double flatness() const;
  Hinting hinting() const;

  /// Narrows the clip to the inside of `path`.
  void clip(const Path& path, FillRule rule = FillRule::nonzero);
  void clip(const Region& region);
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
  /// Replaces all that is inside the clip with `color`, whatever the source and the operator.
  void clear(Color color = Color::transparent());
  /// Draws the source inside `rect`, with the bytes that its path would give.
  void fill_rect(const Rect& rect, double opacity = 1);
  /// Fills `to` with the part `from` of an image, in place of the source. `from` is in the image's
  /// units. No pixel wholly outside it is read, and its edges do not fade. Where it reaches beyond
  /// the image nothing is drawn. A negative width or height mirrors the image.
  void draw_image(const Surface& image, const Rect& from, const Rect& to, double opacity = 1);
  /// The same for the whole image.
  void draw_image(const Surface& image, const Rect& to, double opacity = 1);
  /// Draws the source through `mask`.
  void mask(const Source& mask, MaskBy by = MaskBy::alpha);
  /// Draws the source inside `path`, each contour closed. `opacity` scales the coverage.
  void fill(const Path& path, FillRule rule = FillRule::nonzero, double opacity = 1);
  void fill(const Region& region, double opacity = 1);
  /// Draws the source where the pen passes along `path`. Overlaps cover once.
  void stroke(const Path& path, double opacity = 1);
  /// Draws the source through the summed coverage of trapezoids, given in the target's pixels.
  void fill(std::span<const Trapezoid> trapezoids);
  /// The same for a stored shape, moved by `offset` of the target's pixels.
  void fill(const Shape& shape, Point offset = {});
  /// Draws the source through the summed coverage of triangles, so that those which abut leave no
  /// seam.
  void fill(std::span<const Point> corners, Topology topology);
  /// Draws triangles in the colours of their vertices, in place of the source. They leave no seams,
  /// and where they overlap the later is on top.
  void shade(std::span<const Vertex> vertices, Topology topology);
  /// Draws triangles as a GPU does, in place of the source: one over another, with sharp edges, and
  /// three `indices` for each. It is many times as fast as `shade`. With another operator than
  /// `over`, or a clip that is no box, they are drawn as a group.
  void draw_mesh(std::span<const MeshVertex> vertices, std::span<const std::uint32_t> indices);
  /// The same with a texture in argb32 or xrgb32, whose edges carry on beyond it. It is bilinear,
  /// unless `set_quality` says `fast`.
  void draw_mesh(std::span<const MeshVertex> vertices, std::span<const std::uint32_t> indices,
                 const Surface& texture);

  /// Draws the source through the glyphs of `text` as one shape, from `origin` on its first
  /// baseline. Glyphs in colour bring their own.
  void fill(const Text& text, Point origin, double opacity = 1);
  /// Lays out a string and draws it. Keep a `Text` to draw one more than once.
  void fill_text(std::string utf8, Point origin, const Font& font);
  /// Draws a paragraph from its top left corner. Spans that have no colour take the source.
  void fill_paragraph(const Paragraph& paragraph, Point corner, double opacity = 1);

  /// Makes the upright box around `area`, within the clip's bounds, a link to `url` in a PDF. On
  /// other devices it does nothing.
  void add_link(const Rect& area, std::string_view url);

  /// The current position starts at the origin, and stays where it is on the target when the
  /// transform changes.
  void move_to(Point position);
  Point position() const;
  /// Each draws from the current position, and moves that to where it ends.
  void line_to(Point end);
  void show(const Text& text);

  /// Replaces the pixels inside the clip with their filtered selves. Those around them count too.
  void apply(const ImageFilter& filter);

  /// What `draw` draws, as one layer at that opacity. If it throws, nothing is drawn.
  void group(double opacity, const std::function<void()>& draw);
  /// Saves the state and sends drawing to a transparent layer, with the operator `over`. The layer
  /// spans the clip's bounds, cut down to `bounds` in the user's coordinates if given. The clip's
  /// shape applies later, once, when the layer is drawn.
  void begin_group(const std::optional<Rect>& bounds = std::nullopt);
  /// Begins a group in which each of a pixel's 255 samples has its own colour. So shapes that abut
  /// leave no seam, and what is painted over leaves no fringe. Clips and groups inside it keep
  /// their samples too. It ends as any group does.
  void begin_seamless(const std::optional<Rect>& bounds = std::nullopt);
  /// Restores the state of `begin_group`, and paints the layer with that operator and clip.
  void end_group(double opacity = 1);
  /// Restores the state of `begin_group`, and returns the layer as a source that lies where it was
  /// drawn, for `set_source`, `mask` or `clip`.
  [[nodiscard]] Source take_group();
  /// The same, but the source's alpha is the layer's luminance on black, as for a mask in SVG.
  [[nodiscard]] Source take_luminance();
  /// A copy of what is drawn so far in the innermost group, or else on the target, as such a
  /// source.
  [[nodiscard]] Source backdrop() const;

 private:
  std::unique_ptr<Impl> impl_;
};

}  // namespace trapeze
