#pragma once

#include "clip.h"
#include "layer.h"
#include "text/color_glyphs.h"

#include <trapeze/canvas.h>
#include <trapeze/tessellator.h>

#include <optional>
#include <utility>
#include <vector>

namespace trapeze {

/// All that `save` remembers.
struct State {
  Layer layer;  ///< Where drawing goes.
  Clip clip;
  Source source;  ///< Placed in the target's pixels.
  Transform transform;
  Pen pen;
  Operator op = Operator::over;
  Edges edges = Edges::smooth;
  Depth smooth_depth = Depth::eight;
  Mode mode = Mode::precise;
  Stripes stripes = Stripes::none;
  bool linear_light = false;
  double flatness = 0.1;

  Depth depth() const { return edges == Edges::sharp ? Depth::one : smooth_depth; }
};

struct Saved {
  State state;
  bool begins_group;
};

class Canvas::Impl {
 public:
  explicit Impl(Surface surface)
      : target(std::move(surface)),
        device(*target.device()),
        recorder(device.recorder()),
        state{{target, {}}, {Box::of(target.size())}} {
    state.transform = Transform::scaling(target.scale(), target.scale());
  }

  Tessellation tessellation() const {
    return {state.transform, state.flatness, state.clip.box, state.depth(),
            state.stripes == Stripes::none};
  }

  /// From the user's coordinates to the target's pixels.
  Source place(const Source& source) const;
  void check_device(const Device& other) const;

  /// The request that draws `source` through `geometry` in the present state, both in the target's
  /// pixels. It is valid until the next call.
  Composite& request(const Operand& source, const Geometry& geometry, double opacity = 1);
  void draw(const Operand& source, const Geometry& geometry, double opacity = 1) {
    submit(request(source, geometry, opacity));
  }
  /// Draws such a request on the present layer.
  void submit(Composite& drawing) { device.composite(drawing); }

  /// Draws the present source through trapezoids.
  void fill(std::span<const Trapezoid> shape, double opacity = 1);

  void clip(std::span<const Trapezoid> shape);
  /// Returns the innermost group's layer. Saves that it left open end with it.
  Source leave_group();

  Surface target;
  Device& device;
  print::Recorder* const recorder;  ///< Null unless the device is for print.
  State state;
  std::vector<Saved> stack;
  Tessellator tessellator;
  std::vector<Trapezoid> triangles;
  text::ColorGlyphs color_glyphs;

 private:
  Composite request_;
};

/// Throws an `Error` unless `opacity` is from 0 to 1.
void check_opacity(double opacity);

}  // namespace trapeze
