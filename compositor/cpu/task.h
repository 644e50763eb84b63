#pragma once

#include "cpu/raster.h"
#include "ramp.h"

#include <rasterizer/rasterizer.h>
#include <trapeze/composite.h>

#include <cstdint>
#include <optional>
#include <vector>

namespace trapeze::compositor::cpu {

/// Where the target's pixels fall in an image. For a filter, whole values are pixels' centres.
struct Placement {
  Ramp u;
  Ramp v;
  Quality quality;
  /// Where the image's top left pixel lies, if target pixels map to its pixels one to one.
  std::optional<Offset> origin;
};

/// An operand, with its image looked up and placed if it has one.
struct Input {
  const Operand& operand;
  const Raster* image = nullptr;
  Placement placement{};

  const Premultiplied* color() const { return std::get_if<Premultiplied>(&operand.content); }
};

/// Memory that one thread keeps from task to task, so that drawing allocates nothing.
struct Workspace {
  rasterizer::Rasterizer rasterizer;
  std::vector<std::int32_t> stops;
  std::vector<std::uint32_t> rows;
};

/// A job as the kernels take it. No input is the target.
struct Task {
  const Composite& request;
  const Raster& target;
  Box area;
  const Input& source;
  const Input* mask;
  const Input* clip;
  /// Whether pixels with no coverage or no mask stay as they are.
  bool bounded;
  /// Null for coverage of one everywhere. Otherwise it has been started on the geometry.
  rasterizer::Rasterizer* shape;
  Workspace& workspace;
};

/// The fast path, for `over`, `src` and `clear` with common operands. False if it does not apply.
bool draw_fused(const Task& task);

/// The general path, which draws anything. Where both apply, they give the same bytes.
void draw_general(const Task& task);

}  // namespace trapeze::compositor::cpu
