// The general path. It takes a few rows at a time: first their coverage, then the operands where
// that coverage matters, then the operator's formula.

#include "cpu/fetch.h"
#include "cpu/task.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/general.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/formula-inl.h"

#include <rasterizer/sweep-inl.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {
namespace {

using namespace trapeze::HWY_NAMESPACE;
using rasterizer::cell_ceil;
using rasterizer::cell_floor;
using rasterizer::kCell;

// Enough pixels to spread the cost of setting up a sampler, and few enough for the first cache.
constexpr int kStripPixels = 2048;

/// Collects the rasterizer's rows, as 8-bit weights.
class CoverageRows {
 public:
  explicit CoverageRows(const Task& task)
      : shape_(task.shape), gain_(255 / rasterizer::grid_of(task.request.depth).full()) {
    if (shape_ != nullptr) band_ = shape_->next_band();
  }

  /// Fills the next rows down, and returns the cells in which any pixel may be covered.
  Box fill(const Box& box, std::uint32_t* weights, int stride) {
    std::fill_n(weights, box.height() * stride, shape_ != nullptr ? 0 : 255);
    if (shape_ == nullptr) return box;
    left_ = box.right;
    right_ = box.left;
    for (int y = box.top; y < box.bottom; ++y) {
      if (band_ != nullptr && y == band_->box.bottom) band_ = shape_->next_band();
      if (band_ == nullptr || y < band_->box.top) continue;
      row_ = weights + (y - box.top) * stride - box.left;
      sweep_row(*band_, y, *this);
    }
    return intersection(box, {left_, box.top, right_, box.bottom});
  }

  HWY_INLINE void cover(int x, Words coverage) {
    hn::StoreU(multiply_halves(coverage, words(gain_)), kWords, row_ + x);
    left_ = std::min(left_, cell_floor(x));
    right_ = std::max(right_, cell_floor(x) + kCell);
  }
  void run(int left, int right, std::uint32_t coverage) {
    std::fill(row_ + left, row_ + right, coverage * gain_);
  }

 private:
  rasterizer::Rasterizer* shape_;
  const rasterizer::Band* band_ = nullptr;
  std::uint32_t gain_;
  std::uint32_t* row_ = nullptr;
  int left_ = 0;
  int right_ = 0;
};

/// What the formula needs of a vector of pixels.
struct Inputs {
  Words source;
  Words dest;
  Ints mask;    ///< From 0 to 255: scales the source.
  Ints weight;  ///< From 0 to 255: blends the result into the destination.
};

HWY_INLINE Words combine(const OperatorInfo& op, const Inputs& in, bool weighs) {
  const auto channel = [](Words pixels, int shift) HWY_ATTR {
    return as_ints(hn::ShiftRightSame(pixels, shift) & words(255));
  };
  const Ints source_alpha = channel(in.source, 24) * in.mask;
  const Ints dest_alpha = from_byte(channel(in.dest, 24));
  Ints pixels = ints(0);
  for (int shift = 0; shift < 32; shift += 8) {
    const Ints dest = channel(in.dest, shift);
    Ints result = porter_duff(op, channel(in.source, shift) * in.mask, source_alpha,
                              from_byte(dest), dest_alpha);
    if (weighs) result = multiply_divide(result, in.weight, 255) + dest * (ints(255) - in.weight);
    pixels |= hn::ShiftLeftSame(to_byte(result), shift);
  }
  return as_words(pixels);
}

HWY_INLINE Words load_pixels(const Raster& raster, int x, int y) {
  if (raster.format() == Format::a8) return hn::ShiftLeft<24>(load_bytes(raster.row(y) + x));
  return hn::Load(kWords, raster.row<std::uint32_t>(y) + x);
}

/// Stores the lanes that lie in `area`.
HWY_INLINE void store_pixels(const Raster& raster, int x, int y, const Box& area, Words pixels,
                             Words before) {
  if (raster.format() == Format::xrgb32) pixels |= words(0xFF000000);
  pixels = hn::IfThenElse(lanes_between(x, area.left, area.right), pixels, before);
  if (raster.format() == Format::a8)
    return store_bytes(hn::ShiftRight<24>(pixels), raster.row(y) + x);
  hn::Store(pixels, kWords, raster.row<std::uint32_t>(y) + x);
}

/// The operands of some rows. All but the coverage are laid out as the strip of `box`.
struct Rows {
  Box box;
  const std::uint32_t* coverage;
  int coverage_stride;
  const std::uint32_t* source;
  const std::uint32_t* mask;
  const std::uint32_t* clip;
};

void combine_rows(const Task& task, const Rows& rows) {
  const OperatorInfo op = describe(task.request.op);
  const bool mask_blends = task.request.mask_blends;
  // For `over`, blending by the clip and masking by it are the same.
  const bool clip_masks = op.op == Operator::over && !mask_blends;
  const bool weighs = mask_blends || (task.clip != nullptr && !clip_masks);
  const auto alpha_at = [](const std::uint32_t* pixels)
                            HWY_ATTR { return hn::ShiftRight<24>(hn::LoadU(kWords, pixels)); };

  int i = 0;
  for (int y = rows.box.top; y < rows.box.bottom; ++y) {
    const std::uint32_t* coverage = rows.coverage + (y - rows.box.top) * rows.coverage_stride;
    for (int x = rows.box.left; x < rows.box.right; x += kLanes, i += kLanes, coverage += kLanes) {
      Words mask = hn::LoadU(kWords, coverage);
      if (task.mask != nullptr) mask = times(mask, alpha_at(rows.mask + i));
      if (task.bounded && hn::AllTrue(kWords, mask == words(0))) continue;
      Words weight = words(255);
      if (mask_blends) {
        weight = mask;
        mask = words(255);
      }
      if (task.clip != nullptr) {
        Words& clipped = clip_masks ? mask : weight;
        clipped = times(clipped, alpha_at(rows.clip + i));
      }
      const Inputs inputs{hn::LoadU(kWords, rows.source + i), load_pixels(task.target, x, y),
                          as_ints(mask), as_ints(weight)};
      store_pixels(task.target, x, y, task.area, combine(op, inputs, weighs), inputs.dest);
    }
  }
}

}  // namespace

void draw_general(const Task& task) {
  const Box& area = task.area;
  const Box cells{cell_floor(area.left), area.top, cell_ceil(area.right), area.bottom};
  const int stride = cells.width() + kCell;
  const int height = std::max(1, kStripPixels / stride);
  const std::size_t size = static_cast<std::size_t>(stride) * height;
  Workspace& workspace = task.workspace;
  if (workspace.rows.size() < 4 * size) workspace.rows.resize(4 * size);
  std::uint32_t* const coverage = workspace.rows.data();
  std::uint32_t* const source = coverage + size;
  std::uint32_t* const mask = source + size;
  std::uint32_t* const clip = mask + size;

  CoverageRows coverage_rows(task);
  for (int top = area.top; top < area.bottom; top += height) {
    Box box{cells.left, top, cells.right, std::min(top + height, area.bottom)};
    const Box covered = coverage_rows.fill(box, coverage, stride);
    if (task.bounded) box = covered;
    if (box.empty()) continue;
    cpu::fetch(task.source, area, {box, source}, workspace.stops);
    if (task.mask != nullptr) cpu::fetch(*task.mask, area, {box, mask}, workspace.stops);
    if (task.clip != nullptr) cpu::fetch(*task.clip, area, {box, clip}, workspace.stops);
    combine_rows(task, {box, coverage + (box.left - cells.left), stride, source, mask, clip});
  }
}

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trapeze::compositor::cpu {

HWY_EXPORT(draw_general);

void draw_general(const Task& task) {
  HWY_DYNAMIC_DISPATCH(draw_general)(task);
}

}  // namespace trapeze::compositor::cpu
#endif
