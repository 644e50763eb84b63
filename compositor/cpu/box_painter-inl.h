// Blends a box of whole pixels into the target, for the fast path.

#if defined(TRAPEZE_BOX_PAINTER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_BOX_PAINTER_INL_H
#undef TRAPEZE_BOX_PAINTER_INL_H
#else
#define TRAPEZE_BOX_PAINTER_INL_H
#endif

#include "cpu/blender-inl.h"
#include "cpu/task.h"

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR

/// By an opacity, with no mask and no clip.
template <typename Pixel, typename Source>
class BoxPainter : Blender<Source> {
  using Base = Blender<Source>;
  using Base::kSampled, Base::kSolid, Base::source_, Base::with_blend;

 public:
  /// Rows from `bottom` on may be another thread's, so it does not even prefetch them.
  HWY_INLINE BoxPainter(compositor::cpu::PixelRows<Pixel> target, int bottom, Source source,
                        std::uint8_t opacity, bool replaces)
      : Base(source, replaces), target_(target), bottom_(bottom), opacity_(opacity) {}

  HWY_INLINE void paint(const Box& box) const {
    // Aligning the vectors may cost one more on each row, which only a wide box earns back.
    const int left = box.width() < (kSampled ? 16 : 8) * kLanes ? box.left : box.left & -kLanes;
    if constexpr (kSolid) {
      paint_pixels(box, left, nullptr, 0);
    } else if constexpr (kSampled) {
      paint_tiles(box, left);
    } else {
      paint_pixels(box, left, source_.at(rasterizer::place_of(left, box.top)), source_.stride());
    }
  }

 private:
  /// Its vectors start at `left`.
  HWY_NOINLINE void paint_tiles(const Box& box, int left) const {
    const Box all{left, box.top, left + ((box.right - left + kLanes - 1) & -kLanes), box.bottom};
    sample_in_tiles(*source_, all, [&](const Box& tile, const std::uint32_t* pixels) HWY_ATTR {
      paint_pixels(intersection(box, tile), tile.left, pixels, tile.width(), tile.height());
    });
  }

  /// Its vectors start at `left`, and so do the source's `pixels`, unless that is a colour.
  HWY_INLINE void paint_pixels(const Box& box, int left, const std::uint32_t* pixels,
                               std::ptrdiff_t pixel_stride, int rows_ahead = kRowsAhead) const {
    if (box.width() <= 2 * rasterizer::kCell && box.height() <= 2 * rasterizer::kCell)
      return paint_columns(box, left, pixels, pixel_stride);
    paint_rows(box, left, pixels, pixel_stride, rows_ahead);
  }

  /// A small box has been prefetched, and its rows are too short to be worth a loop each.
  HWY_NOINLINE void paint_columns(const Box& box, int left, const std::uint32_t* pixels,
                                  std::ptrdiff_t pixel_stride) const {
    with_blend(opacity_, [&](auto result) HWY_ATTR {
      const std::ptrdiff_t stride = target_.stride();
      const Words solid = color();
      for (int x = left; x < box.right; x += kLanes) {
        const auto lanes = lanes_between(x, box.left, box.right);
        Pixel* to = target_.at(rasterizer::place_of(x, box.top));
        const std::uint32_t* from = kSolid ? nullptr : pixels + (x - left);
        for (int rows = box.height(); rows > 0; --rows, to += stride, from += pixel_stride) {
          const Words dest = load_pixels(to);
          const Words source = kSolid ? solid : hn::LoadU(kWords, from);
          store_pixels(hn::IfThenElse(lanes, result(source, dest), dest), to);
        }
      }
    });
  }

  HWY_NOINLINE void paint_rows(const Box& box, int left, const std::uint32_t* pixels,
                               std::ptrdiff_t pixel_stride, int rows_ahead) const {
    const int last = (box.right - 1 - left) & -kLanes;
    const auto first_lanes = lanes_between(left, box.left, box.right);
    const auto last_lanes = lanes_between(left + last, box.left, box.right);
    const Place start = rasterizer::place_of(left, box.top);
    with_blend(opacity_, [&](auto result) HWY_ATTR {
      // Stores to the target cannot alias these copies.
      const std::ptrdiff_t stride = target_.stride();
      Pixel* row = target_.at(start);
      const int last_to_prefetch = bottom_ - box.top - rows_ahead;
      const std::uint32_t* from = pixels;
      const auto source = [&, color = color()](int i)
                              HWY_ATTR { return kSolid ? color : hn::LoadU(kWords, from + i); };
      for (int y = 0, rows = box.height(); y < rows; ++y, row += stride, from += pixel_stride) {
        const Pixel* const ahead = row + (y < last_to_prefetch ? rows_ahead * stride : 0);
        const auto blend_some = [&](int i, auto lanes) HWY_ATTR {
          __builtin_prefetch(ahead + i, 1);
          const Words dest = load_pixels(row + i);
          store_pixels(hn::IfThenElse(lanes, result(source(i), dest), dest), row + i);
        };
        const auto blend_all = [&](int i) HWY_ATTR {
          store_pixels(result(source(i), load_pixels(row + i)), row + i);
        };
        blend_some(0, first_lanes);
        if (last == 0) continue;
        int i = kLanes;
        for (; i + rasterizer::kCell <= last; i += rasterizer::kCell) {
          __builtin_prefetch(ahead + i + rasterizer::kCell - kLanes, 1);
          HWY_UNROLL(4)
          for (int k = 0; k < rasterizer::kCell; k += kLanes) blend_all(i + k);
        }
        for (; i < last; i += kLanes) blend_all(i);
        blend_some(last, last_lanes);
      }
    });
  }

  HWY_INLINE Words color() const {
    if constexpr (kSolid) return words(source_.argb);
    return words(0);
  }

  compositor::cpu::PixelRows<Pixel> target_;
  int bottom_;
  std::uint8_t opacity_;
};

#endif

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
