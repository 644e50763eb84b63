#pragma once

#include "cpu/boxes.h"
#include "cpu/raster.h"
#include "cpu/sampler.h"
#include "cpu/stencil.h"

#include <compositor/placement.h>
#include <rasterizer/outline_rasterizer.h>
#include <rasterizer/rasterizer.h>
#include <trapeze/composite.h>

#include <array>
#include <cstdint>
#include <vector>

namespace trapeze::compositor::cpu {

/// An operand, with its image and where that lies if it has one.
struct Input {
  Input(const Operand& of, const std::optional<PlacedImage>& placed) : operand(of) {
    if (!placed) return;
    image = &raster_of(*placed->pixels);
    placement = &placed->placement;
    has_color = image->bytes_per_pixel() == 4;
  }

  const Operand& operand;
  const Raster* image = nullptr;
  const Placement* placement = nullptr;
  bool has_color = true;

  const Premultiplied* color() const { return std::get_if<Premultiplied>(&operand.content); }
};

/// Whether an input is an image that covers `area` pixel for pixel, so that its rows can be read as
/// they are.
inline bool lies_under(const Input& input, const Box& area) {
  return input.image != nullptr && input.placement->origin &&
         input.image->bounds().moved(*input.placement->origin).contains(area);
}

/// The pixels of a raster, by their places on a target that it lies on pixel for pixel.
template <typename Pixel>
class PixelRows {
 public:
  PixelRows() = default;
  PixelRows(Pixel* first_row, std::ptrdiff_t stride, Offset origin)
      : first_row_(first_row), stride_(stride), shift_(origin.y * stride + origin.x) {}
  PixelRows(const Raster& raster, Offset origin)
      : PixelRows(raster.row<Pixel>(0), raster.stride() / std::ptrdiff_t{sizeof(Pixel)}, origin) {}
  explicit PixelRows(const Input& input) : PixelRows(*input.image, *input.placement->origin) {}

  std::ptrdiff_t stride() const { return stride_; }
  Pixel* at(rasterizer::Place place) const {
    return first_row_ + (rasterizer::y_of(place) * stride_ + rasterizer::x_of(place) - shift_);
  }

 private:
  Pixel* first_row_;
  std::ptrdiff_t stride_;
  std::ptrdiff_t shift_;
};

/// Memory that one thread keeps from task to task, so that drawing allocates nothing.
struct Workspace {
  std::array<SamplerRoom, 3> samplers;  ///< Of the source, the mask and the clip.
  std::array<Placement, 3> placements;  ///< Of their temporary images.
  rasterizer::OutlineRasterizer outline_rasterizer;
  rasterizer::Rasterizer rasterizer;
  rasterizer::Rasterizer strip_rasterizer;  ///< For this thread's share of a large task.
  Stencil stencil;
  rasterizer::Spans spans;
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
  /// Coverage comes from one of these, which is ready. With none, it is one everywhere.
  rasterizer::OutlineRasterizer* outline;
  rasterizer::Rasterizer* shape;
  Stencil* stencil;
  Workspace& workspace;
};

/// The fast path, for `over`, `src` and `clear` with weights in bytes. False if it does not apply.
bool draw_fused(const Task& task);

/// The fast path for a plain box: the rows from `top` up to `bottom`.
void paint_plain(const Raster& target, const PlainBox& box, int top, int bottom);

/// The general path, which draws anything. Where both apply, they give the same bytes.
void draw_general(const Task& task);

}  // namespace trapeze::compositor::cpu
