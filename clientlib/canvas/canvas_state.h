#pragma once

#include "clip.h"
#include "color_glyphs.h"
#include "devices/device_state.h"
#include "layer.h"
#include "paint/texture_store.h"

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
};

class Canvas::Impl {
 public:
  explicit Impl(Surface surface)
      : target(std::move(surface)),
        device(*target.device()),
        recorder(DeviceState::of(device).recorder),
        state{{target, {}}, {Box::of(target.size())}} {
    state.transform = home;
  }

  Tessellation tessellation() const {
    return {state.transform, state.flatness, state.clip.box, state.depth(),
            state.stripes == Stripes::none};
  }

  /// From the user's coordinates to the target's pixels.
  Source place(const Source& source) const;
  /// The way back.
  Source in_user_space(const Source& placed) const;
  void check_device(const Device& other) const;

  /// The request that draws `source` through `geometry` in the present state, both in the target's
  /// pixels. It is valid until the next call.
  Composite& request(const Operand& source, const Geometry& geometry, double opacity = 1);
  void draw(const Operand& source, const Geometry& geometry, double opacity = 1) {
    submit(request(source, geometry, opacity));
  }
  /// Draws such a request on the present layer.
  void submit(Composite& drawing) {
    TextureStore::prepare(device, drawing);
    if (state.quality) [[unlikely]]
      override_quality(drawing);
    if (state.operations && drawing.op == Operator::src) [[unlikely]]
      return submit_with_operations(drawing);
    device.composite(drawing);
  }

  /// Draws the present source through trapezoids.
  void fill(std::span<const Trapezoid> shape, double opacity = 1);

  /// Whether a region is best drawn as its own trapezoids.
  bool takes_trapezoids() const;

  void clip(std::span<const Trapezoid> shape);
  /// Returns the innermost group's layer. Saves that it left open end with it.
  Source leave_group();

  Surface target;
  Device& device;
  Recorder* const recorder;  ///< Null unless the device is for print.
  State state;
  Transform home = Transform::scaling(target.scale(), target.scale());
  std::vector<Saved> stack;
  Tessellator tessellator;
  std::vector<Trapezoid> triangles;
  text::ColorGlyphs color_glyphs;

 private:
  void override_quality(Composite& drawing) const;
  void submit_with_operations(Composite drawing);

  Composite request_;
};

/// Throws an `Error` unless `opacity` is from 0 to 1.
void check_opacity(double opacity);

}  // namespace trapeze
