#pragma once

#include "cpu/raster.h"
#include "cpu/stencil.h"
#include "placement.h"

#include <rasterizer/rasterizer.h>
#include <trapeze/composite.h>

#include <array>
#include <cstdint>

#include <new>
#include <vector>

namespace trapeze::compositor::cpu {

/// An operand, with its image looked up and placed if it has one.
struct Input {
  /// `buffer` is the operand's surface, if it has one, and `room` is then for its placement.
  Input(const Operand& of, const PixelBuffer* buffer, Placement& room,
        const FilteredImage* ready = nullptr)
      : operand(of), image(static_cast<const Raster*>(buffer)), filtered(ready) {
    if (image == nullptr) return;
    placement = new (&room) Placement(
        Placement::of(operand.to_content, std::get<SurfaceContent>(operand.content).quality));
    has_color = image->bytes_per_pixel() == 4;
  }

  const Operand& operand;
  const Raster* image;
  const FilteredImage* filtered;
  Placement* placement = nullptr;
  bool has_color = true;

  const Premultiplied* color() const { return std::get_if<Premultiplied>(&operand.content); }
};

/// Memory that one thread keeps from task to task, so that drawing allocates nothing.
struct Workspace {
  std::array<Placement, 3> placements;  ///< Of the source, the mask and the clip.
  rasterizer::Rasterizer rasterizer;
  rasterizer::Rasterizer strip_rasterizer;  ///< For this thread's share of a large task.
  Stencil stencil;
  std::vector<std::int32_t> stops;
  std::vector<std::uint32_t> rows;
};

/// A rasterizer or a stencil that has grown past this gives its memory back after the task, so an
/// idle thread holds little whatever it once drew.
inline constexpr std::size_t kKeptBytes = 16 << 20;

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
