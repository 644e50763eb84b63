#pragma once

#include "cpu/raster.h"
#include "cpu/stencil.h"
#include "placement.h"

#include <rasterizer/rasterizer.h>
#include <trapeze/composite.h>

#include <cstdint>

#include <vector>

namespace trapeze::compositor::cpu {

/// An operand, with its image looked up and placed if it has one.
struct Input {
  const Operand& operand;
  const Raster* image = nullptr;
  Placement placement{};
  bool has_color = true;

  const Premultiplied* color() const { return std::get_if<Premultiplied>(&operand.content); }
};

/// Memory that one thread keeps from task to task, so that drawing allocates nothing.
struct Workspace {
  rasterizer::Rasterizer rasterizer;
  Stencil stencil;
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
  /// Coverage comes from one of these, which is ready. With neither, it is one everywhere.
  rasterizer::Rasterizer* shape;
  Stencil* stencil;
  Workspace& workspace;
};

/// The fast path, for `over`, `src` and `clear` with common operands. False if it does not apply.
bool draw_fused(const Task& task);

/// The general path, which draws anything. Where both apply, they give the same bytes.
void draw_general(const Task& task);

}  // namespace trapeze::compositor::cpu
