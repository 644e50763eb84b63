// The general path. It takes a few rows at a time: first their coverage, then the operands where
// that coverage matters, then the operator's formula.

#include "cpu/combine.h"
#include "cpu/task.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/general.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/pixels-inl.h"

#include <rasterizer/accumulate-inl.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {
namespace {

using namespace trapeze::HWY_NAMESPACE;
using rasterizer::cell_ceil;
using rasterizer::cell_floor;
using rasterizer::kCell;

// Enough pixels to spread the cost of setting up a sampler, and few enough for the first cache.
constexpr int kStripPixels = 2048;

/// Collects a task's coverage, row by row.
class CoverageRows {
 public:
  explicit CoverageRows(const Task& task)
      : outline_(task.outline),
        shape_(task.shape),
        stencil_(task.stencil),
        spans_(task.workspace.spans) {
    spans_.quad_count = spans_.run_count = 0;
    if (stencil_ != nullptr) encoding_ = stencil_->encoding();
    if (shape_ == nullptr) return;
    band_ = shape_->next_band();
    const bool deep = task.request.depth == Depth::sixteen;
    encoding_ = deep ? Encoding::deep_alpha : Encoding::alpha;
    gain_ = deep ? 1U << 16 : 255U / grid_of(task.request.depth).full() << 24;
  }

  Encoding encoding() const { return encoding_; }

  /// Fills the next rows down, and returns the cells in which any pixel may be covered.
  Box fill(const Box& box, std::uint32_t* pixels, int stride) {
    const bool everywhere = outline_ == nullptr && shape_ == nullptr && stencil_ == nullptr;
    std::fill_n(pixels, box.height() * stride, everywhere ? 0xFF000000 : 0);
    if (everywhere) return box;
    left_ = box.right;
    right_ = box.left;
    origin_ = box.left;
    for (int y = box.top; y < box.bottom; ++y) {
      row_ = pixels + (y - box.top) * stride;
      if (outline_ != nullptr) copy_spans(y);
      if (stencil_ != nullptr) copy_stencil(y);
      if (band_ != nullptr && y == band_->box.bottom) band_ = shape_->next_band();
      if (band_ != nullptr && y >= band_->box.top) accumulate_row(*band_, y, *this);
    }
    return intersection(box, {left_, box.top, right_, box.bottom});
  }

  HWY_INLINE void cover(int x, Words coverage) { put(x, coverage * words(gain_)); }
  void run(int left, int right, std::uint32_t coverage) {
    std::fill_n(row_ + (left - origin_), right - left, coverage * gain_);
  }

 private:
  HWY_INLINE void put(int x, Words pixels) {
    hn::StoreU(pixels, kWords, row_ + (x - origin_));
    touch(x, x + kLanes);
  }

  void touch(int left, int right) {
    left_ = std::min(left_, cell_floor(left));
    right_ = std::max(right_, cell_ceil(right));
  }

  void copy_spans(int y) {
    using rasterizer::x_of;
    using rasterizer::y_of;
    while (quad_ == spans_.quad_count && run_ == spans_.run_count && outline_->next_band(spans_))
      quad_ = run_ = 0;
    for (; quad_ < spans_.quad_count && y_of(spans_.places[quad_]) == y; ++quad_) {
      const int x = x_of(spans_.places[quad_]);
      for (int i = 0; i < rasterizer::kQuad; ++i)
        row_[x + i - origin_] = spans_.coverages[quad_] >> 8 * i << 24;
      touch(x, x + rasterizer::kQuad);
    }
    for (; run_ < spans_.run_count && y_of(spans_.runs[run_].start) == y; ++run_) {
      const auto [start, length, coverage] = spans_.runs[run_];
      std::fill_n(row_ + (x_of(start) - origin_), length, std::uint32_t{coverage} << 24);
      touch(x_of(start), x_of(start) + length);
    }
  }

  void copy_stencil(int y) {
    const Box& bounds = stencil_->bounds();
    if (y < bounds.top || y >= bounds.bottom) return;
    for (int x = cell_floor(bounds.left); x < bounds.right; x += kLanes) {
      put(x, encoding_ == Encoding::alpha ? load_pixels(stencil_->at<std::uint8_t>(x, y))
                                          : load_pixels(stencil_->at<std::uint32_t>(x, y)));
    }
  }

  rasterizer::OutlineRasterizer* outline_;
  rasterizer::Rasterizer* shape_;
  Stencil* stencil_;
  rasterizer::Spans& spans_;
  int quad_ = 0;  ///< The first of each list that is not copied yet.
  int run_ = 0;
  const rasterizer::Band* band_ = nullptr;
  Encoding encoding_ = Encoding::alpha;
  std::uint32_t gain_ = 0;  ///< From a count of samples to the encoding.
  std::uint32_t* row_ = nullptr;
  int origin_ = 0;
  int left_ = 0;
  int right_ = 0;
};

}  // namespace

void draw_general(const Task& task) {
  const Box& area = task.area;
  const Box cells{cell_floor(area.left), area.top, cell_ceil(area.right), area.bottom};
  const int stride = cells.width() + kCell;
  const int height = std::max(1, kStripPixels / stride);
  const std::size_t size = static_cast<std::size_t>(stride) * height + Sampler::kSlack;
  Workspace& workspace = task.workspace;
  if (workspace.rows.size() < 4 * size) workspace.rows.resize(4 * size);
  std::uint32_t* const coverage = workspace.rows.data();
  std::uint32_t* const source = coverage + size;
  std::uint32_t* const mask = source + size;
  std::uint32_t* const clip = mask + size;

  const std::array inputs{&task.source, task.mask, task.clip};
  std::array<const Sampler*, 3> samplers{};
  for (int i = 0; i < 3; ++i) {
    if (inputs[i] != nullptr)
      samplers[i] = &cpu::make_sampler(*inputs[i], area, workspace.samplers[i]);
  }

  CoverageRows coverage_rows(task);
  for (int top = area.top; top < area.bottom; top += height) {
    Box box{cells.left, top, cells.right, std::min(top + height, area.bottom)};
    const Box covered = coverage_rows.fill(box, coverage, stride);
    if (task.bounded) box = covered;
    if (box.empty()) continue;
    for (int i = 0; i < 3; ++i) {
      if (samplers[i] != nullptr) samplers[i]->sample_box(box, source + i * size);
    }
    cpu::combine(task, {box, coverage + (box.left - cells.left), stride, coverage_rows.encoding(),
                        source, mask, clip});
  }
}

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::compositor::cpu {

TRAPEZE_KERNEL(draw_general);

void draw_general(const Task& task) {
  TRAPEZE_DISPATCH(draw_general)(task);
}

}  // namespace trapeze::compositor::cpu
#endif
