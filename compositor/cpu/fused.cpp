// The fast path. Coverage, source and blend meet in registers, with no row of any of them in
// memory.

#include "cpu/task.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <type_traits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/fused.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/sampler-inl.h"

#include <rasterizer/accumulate-inl.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {
namespace {

using namespace trapeze::HWY_NAMESPACE;

/// An a8 image that lies under the area, or none.
class AlphaRows {
 public:
  static bool can_read(const Input& input, const Box& area) {
    return lies_under(input, area) && input.image->bytes_per_pixel() == 1;
  }

  explicit AlphaRows(const Input* input) {
    if (input == nullptr || input->image == nullptr) return;
    stride_ = input->image->stride();
    origin_ = *input->placement->origin;
    first_row_ = input->image->row(0);
  }

  explicit operator bool() const { return first_row_ != nullptr; }
  void seek_row(int y) { offset_ = (y - origin_.y) * stride_ - origin_.x; }
  HWY_INLINE Words at(int x) const { return load_bytes(first_row_ + (offset_ + x)); }

 private:
  const std::uint8_t* first_row_ = nullptr;
  std::ptrdiff_t stride_ = 0;
  std::ptrdiff_t offset_ = 0;
  Offset origin_;
};

template <typename Sampler>
constexpr bool kIsCheap =
    std::is_same_v<Sampler, SolidSampler> || std::is_same_v<Sampler, RowSampler<std::uint32_t>>;

// A drawing's rows are short and far apart, which defeats the processor's own prefetching. Asking
// for the target's memory this many rows early hides most of the wait for it.
constexpr int kRowsAhead = 4;
// A box of up to this many cache lines is asked for all at once instead.
constexpr int kFewLines = 48;

/// Blends a source into the target by a weight: coverage, and if `kWeighs`, times mask times clip.
/// With `over`, the target gives way by the source's alpha times that weight; with `src`, by the
/// weight alone.
template <typename Sampler, typename Pixel, bool kWeighs>
class Painter {
 public:
  HWY_INLINE Painter(const Task& task, const Sampler& source)
      : source_(source),
        mask_(kWeighs ? task.mask : nullptr),
        clip_(kWeighs ? task.clip : nullptr),
        first_row_(task.target.row<Pixel>(0)),
        stride_(task.target.stride() / std::ptrdiff_t{sizeof(Pixel)}),
        opacity_(kWeighs && task.mask != nullptr && !mask_ ? task.mask->color()->alpha() : 255),
        replaces_(task.request.op != Operator::over || source.is_opaque()) {
    const Box box = task.area;
    constexpr int kLine = 64 / sizeof(Pixel);
    const int lines = (box.right - 1) / kLine - box.left / kLine + 1;
    const bool few = lines * box.height() <= kFewLines;
    for (int y = box.top, end = few ? box.bottom : y + kRowsAhead; y < end && lines <= kFewLines;
         ++y) {
      for (int i = 0; i < lines; ++i)
        __builtin_prefetch(first_row_ + y * stride_ + box.left + i * kLine, 1);
    }
    last_ahead_ = few ? box.top : box.bottom - 1;
  }

  HWY_INLINE void seek_row(int y) {
    row_ = first_row_ + y * stride_;
    ahead_ = first_row_ + std::min(y + kRowsAhead, last_ahead_) * stride_;
    source_.seek_row(y);
    if (mask_) mask_.seek_row(y);
    if (clip_) clip_.seek_row(y);
  }

  HWY_INLINE void cover(int x, Words coverage) { weigh(x, source_.at(x), coverage); }

  HWY_INLINE void run(int left, int right, std::uint32_t coverage) {
    if constexpr (kIsCheap<Sampler>) {
      run(left, right, coverage, [&](int x) HWY_ATTR { return source_.at(x); });
    } else {
      // A costly source goes by way of the first cache, which keeps each loop's chain of steps
      // short.
      constexpr int kChunk = 256;
      alignas(64) std::uint32_t pixels[kChunk];
      for (; left < right; left += kChunk) {
        const int end = std::min(left + kChunk, right);
        fill_row(source_, left, end, pixels);
        run(left, end, coverage,
            [&](int x) HWY_ATTR { return hn::Load(kWords, pixels + (x - left)); });
      }
    }
  }

 private:
  template <typename Source>
  HWY_INLINE void run(int left, int right, std::uint32_t coverage, Source source) {
    if (mask_ || clip_) {
      for (int x = left; x < right; x += kLanes) weigh(x, source(x), words(coverage));
    } else if ((coverage & opacity_) != 255) {
      const Words weight = times(pairs_of(coverage), pairs_of(opacity_));
      for (int x = left; x < right; x += kLanes) blend(x, source(x), weight);
    } else if (replaces_) {
      for (int x = left; x < right; x += kLanes) store(x, source(x));
    } else {
      for (int x = left; x < right; x += kLanes) store(x, over(source(x), load(x)));
    }
  }

  HWY_INLINE void weigh(int x, Words source, Words coverage) {
    if (mask_ || opacity_ != 255) coverage = times(coverage, mask_ ? mask_.at(x) : words(opacity_));
    if (clip_) coverage = times(coverage, clip_.at(x));
    blend(x, source, both_halves(coverage));
  }

  HWY_INLINE void blend(int x, Words source, Words weight) {
    const Words taken = times(alpha_pairs(source) | pairs_of(replaces_ ? 255 : 0), weight);
    store(x, weighted_sum<Sampler::kMayOverflow>(source, weight, load(x), taken ^ pairs_of(255)));
  }

  HWY_INLINE Words load(int x) const { return load_pixels(row_ + x); }
  HWY_INLINE void store(int x, Words pixels) const {
    __builtin_prefetch(ahead_ + x, 1);
    store_pixels(pixels, row_ + x);
  }

  Sampler source_;
  AlphaRows mask_;
  AlphaRows clip_;
  Pixel* first_row_;
  Pixel* row_ = nullptr;
  const Pixel* ahead_ = nullptr;
  std::ptrdiff_t stride_;
  int last_ahead_ = 0;
  std::uint32_t opacity_;
  bool replaces_;
};

template <typename Pixel, bool kWeighs, typename Sampler>
HWY_NOINLINE void paint_box(const Task& task, const Sampler& source, std::uint32_t coverage = 255) {
  Painter<Sampler, Pixel, kWeighs> painter(task, source);
  const Box box = task.area;
  // Aligning the vectors may cost one more on each row, which only a wide box earns back.
  const int aligned = (box.left + kLanes - 1) & -kLanes;
  const bool costs_one = (box.left & (kLanes - 1)) + ((box.width() - 1) & (kLanes - 1)) >= kLanes;
  const int body = costs_one && box.width() < 8 * kLanes ? box.left : aligned;
  const int tail = body + std::max(0, (box.right - body) & -kLanes);
  const auto within = [&](int x) HWY_ATTR {
    return hn::IfThenElseZero(lanes_between(x, box.left, box.right), words(coverage));
  };
  const Words head_coverage = within(body - kLanes);
  const Words tail_coverage = within(tail);
  for (int y = box.top; y < box.bottom; ++y) {
    painter.seek_row(y);
    if (body != box.left) painter.cover(body - kLanes, head_coverage);
    painter.run(body, tail, coverage);
    if (tail < box.right) painter.cover(tail, tail_coverage);
  }
}

/// Hands a painter the counts of a coarse grid as bytes.
template <typename Painter>
struct Widened {
  HWY_INLINE void cover(int x, Words count) { painter.cover(x, count * words(gain)); }
  HWY_INLINE void run(int left, int right, std::uint32_t count) {
    painter.run(left, right, count * gain);
  }

  Painter& painter;
  std::uint32_t gain;
};

template <typename Pixel, bool kWeighs, typename Sampler>
HWY_NOINLINE void paint_shape(const Task& task, const Sampler& source) {
  Painter<Sampler, Pixel, kWeighs> painter(task, source);
  while (const rasterizer::Band* next = task.shape->next_band()) {
    const rasterizer::Band band = *next;  // Stores to the target cannot alias a copy.
    for (int y = band.box.top; y < band.box.bottom; ++y) {
      painter.seek_row(y);
      if (sizeof(Pixel) == 1 && band.depth != Depth::eight) {
        Widened<decltype(painter)> widened{painter, 255U / grid_of(band.depth).full()};
        accumulate_row(band, y, widened);
      } else {
        accumulate_row(band, y, painter);
      }
    }
  }
}

template <typename Pixel, bool kWeighs, typename Sampler>
HWY_NOINLINE void paint_stencil(const Task& task, const Sampler& source) {
  Painter<Sampler, Pixel, kWeighs> painter(task, source);
  const Box box = task.area;
  constexpr int kChunk = 1024;
  for (int y = box.top; y < box.bottom; ++y) {
    painter.seek_row(y);
    for (int left = rasterizer::cell_floor(box.left); left < box.right; left += kChunk) {
      // Half of a line of text is blank, in no pattern that a branch could guess. So the cells with
      // ink are listed first.
      const std::uint8_t* coverage = task.stencil->at<std::uint8_t>(left, y);
      std::array<int, kChunk / rasterizer::kCell> inked;
      int count = 0;
      for (int x = 0; x < std::min(kChunk, box.right - left); x += rasterizer::kCell) {
        std::array<std::uint64_t, 2> bytes;
        std::memcpy(bytes.data(), coverage + x, sizeof bytes);
        inked[count] = x;
        count += (bytes[0] | bytes[1]) != 0 ? 1 : 0;
      }
      for (const int cell : std::span(inked).first(count)) {
        for (int x = 0; x < rasterizer::kCell; x += kLanes)
          painter.cover(left + cell + x, load_bytes(coverage + cell + x));
      }
    }
  }
}

template <typename Pixel, bool kWeighs = true, typename Sampler>
HWY_INLINE void paint(const Task& task, const Sampler& source) {
  // With the cheapest sources, even asking about a mask and a clip shows.
  if constexpr (kWeighs && kIsCheap<Sampler>) {
    if (task.mask == nullptr && task.clip == nullptr) return paint<Pixel, false>(task, source);
    if (task.clip == nullptr && task.shape == nullptr && task.stencil == nullptr &&
        task.mask->color() != nullptr) {
      return paint_box<Pixel, false>(task, source, task.mask->color()->alpha());
    }
  }
  if (task.shape != nullptr) return paint_shape<Pixel, kWeighs>(task, source);
  if (task.stencil != nullptr) return paint_stencil<Pixel, kWeighs>(task, source);
  paint_box<Pixel, kWeighs>(task, source);
}

bool has_simple_weights(const Task& task) {
  const Input* mask = task.mask;
  // Clip masks are a8, and are drawn at any depth that the canvas has.
  const Depth depth = task.request.depth;
  const bool counts_in_bytes =
      depth == Depth::eight || (depth < Depth::eight && task.target.format() == Format::a8);
  return !task.request.linear_light && !task.request.component_alpha &&
         (task.stencil == nullptr || task.stencil->encoding() == Encoding::alpha) &&
         (task.shape == nullptr || counts_in_bytes) &&
         (mask == nullptr || mask->color() != nullptr || AlphaRows::can_read(*mask, task.area)) &&
         (task.clip == nullptr || AlphaRows::can_read(*task.clip, task.area));
}

}  // namespace

bool draw_fused(const Task& task) {
  const Operator op = task.request.op;
  const bool blends_by_weight =
      task.request.mask_blends || (!task.shape && !task.stencil && !task.mask);
  const bool is_over = op == Operator::over && !task.request.mask_blends;
  const bool is_copy = (op == Operator::src || op == Operator::clear) && blends_by_weight;
  if (!(is_over || is_copy) || !has_simple_weights(task)) return false;

  static constexpr Premultiplied kTransparent;
  const Premultiplied* color = op == Operator::clear ? &kTransparent : task.source.color();
  if (task.target.format() == Format::a8) {
    if (color != nullptr) paint<std::uint8_t>(task, SolidSampler({color->argb & 0xFF000000}));
    return color != nullptr;
  }
  if (task.target.bytes_per_pixel() != 4) return false;
  // A copy could leave an xrgb32 target other than opaque.
  if (is_copy && task.target.format() == Format::xrgb32 && !(color && color->alpha() == 255)) {
    return false;
  }
  if (op == Operator::clear) {
    paint<std::uint32_t>(task, SolidSampler(kTransparent));
    return true;
  }
  return with_sampler<false>(task.source, task.area, task.workspace.stops,
                             [&](const auto& source)
                                 HWY_ATTR { paint<std::uint32_t>(task, source); });
}

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::compositor::cpu {

TRAPEZE_KERNEL(draw_fused);

bool draw_fused(const Task& task) {
  return TRAPEZE_DISPATCH(draw_fused)(task);
}

}  // namespace trapeze::compositor::cpu
#endif
