// The fast path: `over`, `src` and `clear` in bytes. Coverage of every kind comes as spans, so one
// pair of loops blends it all: one over quads, and one along runs.

#include "cpu/task.h"

#include <algorithm>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/fused.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/painter-inl.h"

#include <rasterizer/accumulate-inl.h>

HWY_BEFORE_NAMESPACE();
namespace trapeze::compositor::cpu::HWY_NAMESPACE {

using namespace trapeze::HWY_NAMESPACE;

#if HWY_TARGET == HWY_SCALAR
bool draw_fused(const Task& /*task*/) {
  return false;
}

void paint_plain(const Raster& target, const PlainBox& box, int top, int bottom) {
  const Words weight = pairs_of(box.opacity);
  for (int y = top; y < bottom; ++y) {
    std::uint32_t* const row = target.row<std::uint32_t>(y) + box.area.left;
    const std::ptrdiff_t first = std::ptrdiff_t{box.stride} * (y - box.area.top);
    for (int x = 0; x < box.area.width(); ++x) {
      const Words source = words(box.pixels != nullptr ? box.pixels[first + x] : box.color.argb);
      const Words rest = times(alpha_pairs(source), weight) ^ pairs_of(255);
      store_pixels(weighted_sum<true>(source, weight, load_pixels(row + x), rest), row + x);
    }
  }
}
#else
namespace {

using rasterizer::kCell;
using rasterizer::Spans;

/// Makes spans of coverage that comes row by row, and has them painted every few rows.
template <typename Painter>
class RowLister {
 public:
  /// `gain` turns a count of samples into a byte.
  HWY_INLINE RowLister(const Task& task, const Painter& painter, std::uint32_t gain)
      : spans_(with_room(task)), quads_(spans_), painter_(painter), gain_(gain) {}

  HWY_INLINE void seek_row(int y) {
    row_ = rasterizer::place_of(0, y);
    if (quads_.count() + runs_ >= kEnough) flush();
  }

  HWY_INLINE void cover(int x, Words count) {
    const hn::Rebind<std::uint8_t, decltype(kWords)> bytes;
    cover_bytes(x, hn::TruncateTo(bytes, multiply_halves(count, words(gain_))));
  }
  HWY_INLINE void cover_two_cells(int x, const std::uint8_t* coverage) {
    quads_.add_two_cells(row_ + x, coverage);
  }
  /// For up to a cell.
  template <typename Bytes>
  HWY_INLINE void cover_bytes(int x, Bytes coverage) {
    const hn::DFromV<Bytes> bytes;
    if constexpr (hn::MaxLanes(bytes) == kCell) {
      quads_.add_cell(row_ + x, hn::BitCast(kQuadWords, coverage));
    } else {
      cover_bytes(x, hn::ZeroExtendVector(hn::Twice<decltype(bytes)>(), coverage));
    }
  }
  HWY_INLINE void run(int left, int right, std::uint32_t count) {
    spans_.runs[runs_++] = {row_ + left, static_cast<std::uint16_t>(right - left),
                            static_cast<std::uint16_t>(count * gain_)};
  }

  HWY_INLINE void flush() {
    spans_.quad_count = std::exchange(quads_, QuadWriter(spans_)).count();
    spans_.run_count = std::exchange(runs_, 0);
    painter_.paint(spans_);
  }

 private:
  static constexpr int kEnough = 512;

  static Spans& with_room(const Task& task) {
    const int cells = task.area.width() / kCell + 3;
    task.workspace.spans.start(kEnough + cells * (kCell / kQuad), kEnough + cells);
    return task.workspace.spans;
  }

  Spans& spans_;
  QuadWriter quads_;
  const Painter& painter_;
  std::uint32_t gain_;
  Place row_ = 0;
  int runs_ = 0;
};

template <typename Painter>
HWY_NOINLINE void paint_trapezoids(const Task& task, const Painter& painter) {
  RowLister lister(task, painter, 255U / grid_of(task.request.depth).full());
  while (const rasterizer::Band* next = task.shape->next_band()) {
    const rasterizer::Band band = *next;  // Stores to the lists cannot alias a copy.
    for (int y = band.box.top; y < band.box.bottom; ++y) {
      lister.seek_row(y);
      accumulate_row(band, y, lister);
    }
  }
  lister.flush();
}

PixelRows<const std::uint8_t> alphas_of(Stencil& stencil) {
  const Offset corner = stencil.bounds().origin();
  return {stencil.at<std::uint8_t>(corner.x, corner.y), stencil.stride(), corner};
}

template <typename Painter>
HWY_NOINLINE void paint_stencil(const Task& task, const Painter& painter) {
  const Box box = task.area;
  const PixelRows<const std::uint8_t> alphas = alphas_of(*task.stencil);
  if (painter.paint_alphas(box, alphas)) return;
  RowLister lister(task, painter, 1);
  for (int y = box.top; y < box.bottom; ++y) {
    lister.seek_row(y);
    const int left = rasterizer::cell_floor(box.left);
    const std::uint8_t* coverage = alphas.at(rasterizer::place_of(left, y));
    for (int x = left; x < box.right; x += 2 * kCell, coverage += 2 * kCell)
      lister.cover_two_cells(x, coverage);
  }
  lister.flush();
}

template <typename Painter>
HWY_INLINE void paint(const Task& task, const Painter& painter) {
  if (task.shape != nullptr) return paint_trapezoids(task, painter);
  if (task.stencil != nullptr) return paint_stencil(task, painter);
  Spans& spans = task.workspace.spans;
  if (task.outline != nullptr) {
    while (task.outline->next_band(spans)) painter.paint(spans);
  } else if (!painter.paint_box(task.area)) {
    for (auto box = rasterizer::Rectangle::of(task.area); box.take_band(spans);)
      painter.paint(spans);
  }
}

bool has_simple_weights(const Task& task) {
  const auto is_alpha_under = [&](const Input& input) {
    return lies_under(input, task.area) && input.image->bytes_per_pixel() == 1;
  };
  const Input* mask = task.mask;
  const bool is_mask_plain = mask == nullptr || mask->color() != nullptr;
  const auto is_simple_clip = [&](const Input& clip) {
    return clip.has_color ? is_mask_plain && lies_under(clip, task.area) : is_alpha_under(clip);
  };
  return !task.request.linear_light && !task.request.component_alpha &&
         (task.stencil == nullptr || task.stencil->encoding() == Encoding::alpha) &&
         (task.shape == nullptr || task.request.depth != Depth::sixteen) &&
         (is_mask_plain || is_alpha_under(*mask)) &&
         (task.clip == nullptr || is_simple_clip(*task.clip));
}

}  // namespace

bool draw_fused(const Task& task) {
  const Operator op = task.request.op;
  const bool blends_by_weight =
      task.request.mask_blends || (!task.shape && !task.outline && !task.stencil && !task.mask);
  const bool is_over = op == Operator::over && !task.request.mask_blends;
  const bool is_copy = (op == Operator::src || op == Operator::clear) && blends_by_weight;
  if (!(is_over || is_copy) || !has_simple_weights(task)) return false;

  static constexpr Premultiplied kTransparent;
  const Premultiplied* color = op == Operator::clear ? &kTransparent : task.source.color();
  const Format format = task.target.format();
  if (format == Format::a8 && color != nullptr) {
    paint(task, Painter<std::uint8_t, Premultiplied>(task, {color->argb & 0xFF000000},
                                                     color->alpha() == 255));
    return true;
  }
  if (task.target.bytes_per_pixel() != 4) return false;
  // A copy could leave an xrgb32 target other than opaque.
  if (is_copy && format == Format::xrgb32 && !(color && color->alpha() == 255)) return false;
  if (color != nullptr &&
      std::max({color->red(), color->green(), color->blue()}) <= color->alpha()) {
    paint(task, Painter<std::uint32_t, Premultiplied>(task, *color, color->alpha() == 255));
    return true;
  }
  const Raster* image = task.source.image;
  if (image != nullptr && image->bytes_per_pixel() == 2) return false;
  if (image != nullptr && image->bytes_per_pixel() == 4 && lies_under(task.source, task.area)) {
    using Rows = PixelRows<const std::uint32_t>;
    paint(task,
          Painter<std::uint32_t, Rows>(task, Rows(task.source), image->format() == Format::xrgb32));
    return true;
  }
  const Sampler& sampler = cpu::make_sampler(task.source, task.area, task.workspace.samplers[0]);
  paint(task, Painter<std::uint32_t, const Sampler*>(task, &sampler, sampler.is_opaque()));
  return true;
}

void paint_plain(const Raster& target, const PlainBox& box, int top, int bottom) {
  const Box part{box.area.left, top, box.area.right, bottom};
  const auto with = [&](auto source) HWY_ATTR {
    BoxPainter(PixelRows<std::uint32_t>(target, {}), bottom, source, box.opacity, box.is_opaque)
        .paint(part);
  };
  if (box.pixels == nullptr) return with(box.color);
  with(PixelRows<const std::uint32_t>(box.pixels, box.stride, box.area.origin()));
}
#endif

}  // namespace trapeze::compositor::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <rasterizer/dispatch.h>

namespace trapeze::compositor::cpu {

TRAPEZE_KERNEL(draw_fused);
TRAPEZE_KERNEL(paint_plain);

bool draw_fused(const Task& task) {
  return TRAPEZE_DISPATCH(draw_fused)(task);
}

void paint_plain(const Raster& target, const PlainBox& box, int top, int bottom) {
  TRAPEZE_DISPATCH(paint_plain)(target, box, top, bottom);
}

}  // namespace trapeze::compositor::cpu
#endif
