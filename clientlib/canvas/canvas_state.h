#pragma once

#include "clip.h"
#include "color_glyphs.h"
#include "devices/device_state.h"
#include "devices/outline_sink.h"
#include "devices/seamless_fallback.h"
#include "layer.h"
#include "paint/texture_store.h"

#include <tessellation/cutter.h>
#include <trapeze/canvas.h>
#include <trapeze/draw_operation.h>
#include <trapeze/tessellator.h>

#include <optional>
#include <utility>
#include <vector>

namespace trapeze {

struct Operations {
  DrawOperation color;
  DrawOperation alpha;
};

/// All that `save` remembers.
struct State {
  Layer layer;  ///< Where drawing goes.
  /// Holds the layer's pixels that have been drawn on, if it is a group that keeps track of them.
  std::shared_ptr<Box> drawn;
  Clip clip;
  Source source;  ///< Placed in the target's pixels.
  Transform transform;
  Pen pen;
  Operator op = Operator::over;
  std::shared_ptr<const Operations> operations;  ///< If any, they stand in for `src`.
  std::optional<Quality> quality;
  Point position;  ///< In the target's pixels.
  Edges edges = Edges::smooth;
  Depth smooth_depth = Depth::eight;
  Mode mode = Mode::precise;
  Stripes stripes = Stripes::none;
  Hinting hinting = Hinting::none;
  bool linear_light = false;
  double flatness = 0.1;

  Depth depth() const { return edges == Edges::sharp ? Depth::one : smooth_depth; }
  /// Whether a shape leaves alone what lies outside it, although its operator would not.
  bool blends_by_coverage() const { return op == Operator::src || op == Operator::clear; }
};

struct Saved {
  State state;
  bool begins_group;
  const Canvas::Scope* scope = nullptr;  ///< The only one that may restore it, if any.
  std::uint64_t held_bytes = 0;          ///< By this entry and those below it.
};

class Canvas::Impl {
 public:
  explicit Impl(Surface surface)
      : target(std::move(surface)),
        device(*target.device()),
        recorder(DeviceState::of(device).recorder),
        outline_sink(DeviceState::of(device).outline_sink),
        state{{target, {}}, nullptr, {Box::of(target.size())}} {
    state.transform = home;
  }

  Tessellation tessellation() const {
    return {state.transform, state.flatness, state.clip.box, state.depth(),
            state.stripes == Stripes::none};
  }

  /// From the user's coordinates to the target's pixels.
  Source place(const Source& source) const;
  /// Gives an image that is so placed what `Quality::mipmap` stands for, if it is read with that.
  void apply_mipmap(Source& placed) const;
  /// From the target's pixels to the user's coordinates.
  Source in_user_space(const Source& placed) const;
  void check_device(const Device& other) const;

  /// The request that draws `source` through `geometry` in the present state, both in the target's
  /// pixels. It is valid until the next call.
  Composite& request(const Operand& source, const Geometry& geometry, double opacity = 1);
  void draw(const Operand& source, const Geometry& geometry, double opacity = 1) {
    submit(request(source, geometry, opacity));
  }
  /// Draws a source that is transparent outside `visible`, in the target's pixels.
  void paint(const Operand& source, const Box& visible, double opacity);
  /// Draws such a request on the present layer.
  void submit(Composite& drawing, const Outline* outline = nullptr) {
    TextureStore::prepare(device, drawing);
    if ((state.clip.step || state.drawn) && !prepare_pixels(drawing, outline)) return;
    if (state.quality) [[unlikely]]
      override_quality(drawing);
    if (outline != nullptr)
      return outline_sink->composite_outline(drawing, *outline, state.transform);
    if (state.operations && drawing.op == Operator::src) [[unlikely]]
      return submit_with_operations(drawing);
    composite_on(device, drawing);
  }

  /// Draws the present source through trapezoids.
  void fill(std::span<const Trapezoid> shape, double opacity = 1);
  /// The same for the cutter's polygon.
  void fill_polygon(double opacity);
  /// The same for a box of whole pixels, which needs no rasterizer. False if it has stripes, or if
  /// the operator changes what is outside it.
  bool fill_pixels(const Box& box, double opacity);

  /// The texture is null for none.
  void draw_mesh(std::span<const MeshVertex> vertices, std::span<const std::uint32_t> indices,
                 const Surface* texture);

  /// Whether a region is best drawn as its own trapezoids.
  bool takes_trapezoids() const;

  bool is_seamless() const { return state.layer.surface.is_seamless(); }
  /// The trapezoids of the cutter's polygon, unless it is a tangle that is left to be counted.
  tessellation::Cutter::Trapezoids cut(const Tessellation& how) {
    using Tangles = tessellation::Cutter::Tangles;
    return cutter.cut(how, recorder != nullptr || is_seamless() ? Tangles::cut : Tangles::counted);
  }

  void clip(std::span<const Trapezoid> shape);
  void begin_group(const std::optional<Rect>& bounds, bool is_seamless);
  /// Saves the state, and counts `more_bytes` as held until it is restored. Throws an `Error` past
  /// the limits.
  void push(bool begins_group, const Scope* scope = nullptr, std::uint64_t more_bytes = 0);
  /// Returns the innermost group's layer. Saves that it left open end with it.
  Source leave_group();

  Surface target;
  Device& device;
  Recorder* const recorder;         ///< Null unless the device is for print.
  OutlineSink* const outline_sink;  ///< Null unless it takes outlines.
  State state;
  Transform home = Transform::scaling(target.scale(), target.scale());
  std::vector<Saved> stack;
  tessellation::Cutter cutter;
  std::vector<Trapezoid> triangles;
  Path rectangle;  ///< Keeps its memory from one `fill_rect` to the next.
  text::ColorGlyphs color_glyphs;

 private:
  /// Gives a request its clip mask, and notes what it draws on. False if it can change nothing.
  bool prepare_pixels(Composite& drawing, const Outline* outline);
  void override_quality(Composite& drawing) const;
  void submit_with_operations(Composite drawing);

  Composite request_;
};

/// Holds the pixels of the request's area that its geometry covers.
Box covered_by(const Composite& request);

/// Throws an `Error` unless `opacity` is from 0 to 1.
void check_opacity(double opacity);

}  // namespace trapeze
