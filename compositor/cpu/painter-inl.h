// Blends spans into the target, for the fast path.

#if defined(TRAPEZE_PAINTER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_PAINTER_INL_H
#undef TRAPEZE_PAINTER_INL_H
#else
#define TRAPEZE_PAINTER_INL_H
#endif

#include "cpu/box_painter-inl.h"
#include "cpu/task.h"

#include <algorithm>
#include <cstring>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR

/// By their coverage, times a mask and a clip.
template <typename Pixel, typename Source>
class Painter : Blender<Source> {
  using Base = Blender<Source>;
  using Base::blend_by_weight, Base::kSampled, Base::kSolid, Base::source_, Base::with_blend;
  using Alphas = compositor::cpu::PixelRows<const std::uint8_t>;

 public:
  HWY_INLINE Painter(const compositor::cpu::Task& task, Source source, bool is_opaque)
      : Base(source, is_opaque || task.request.op != Operator::over),
        target_(task.target, {}),
        area_bottom_(task.area.bottom) {
    if (task.mask != nullptr && task.mask->image == nullptr) opacity_ = task.mask->color()->alpha();
    for (const compositor::cpu::Input* input : {task.mask, task.clip}) {
      if (input == nullptr || input->image == nullptr) continue;
      if (input->has_color) {
        color_clip_ = compositor::cpu::PixelRows<const std::uint32_t>(*input);
      } else {
        masks_[mask_count_++] = Alphas(*input);
      }
    }
  }

  HWY_INLINE void paint(rasterizer::Spans& spans) const {
    if (spans.quad_count > 0) paint_quads(spans);
    if (spans.run_count > 0)
      paint_runs({spans.runs.data(), static_cast<std::size_t>(spans.run_count)});
  }

  /// Covers whole pixels, unless spans would be quicker.
  HWY_INLINE bool paint_box(const Box& box) const {
    if (is_masked() || (kSampled && 2 * box.width() <= kLanes)) return false;
    BoxPainter(target_, area_bottom_, source_, opacity_, this->replaces_).paint(box);
    return true;
  }

  /// Covers a box's cells by a byte for each pixel, unless spans would be quicker. `alphas` has
  /// zeros for one more cell on each row.
  HWY_INLINE bool paint_alphas(const Box& box, Alphas alphas) const {
    if constexpr (kSolid) {
      if (is_masked() || opacity_ != 255) return false;
      paint_solid_alphas(box, alphas);
    }
    return kSolid;
  }

 private:
  using Run = rasterizer::Run;
  /// A run or a part of one, on the target.
  struct Row {
    Pixel* pixels;
    std::ptrdiff_t ahead;  ///< To the pixels to prefetch meanwhile.
    Place start;
    int length;
  };
  /// Pixels of quads that are sampled and then blended at a time.
  static constexpr int kChunk = 256;
  static constexpr int kQuadsAhead = 32;

  bool is_masked() const { return mask_count_ > 0 || color_clip_; }

  /// From pixel (0, 0) to a vector of places.
  HWY_INLINE static Words offsets_of(const Place* places, std::ptrdiff_t stride) {
    const Words some = hn::LoadU(kWords, places);
    return hn::ShiftRight<16>(some) * words(static_cast<std::uint32_t>(stride)) +
           (some & words(0xFFFF));
  }

  /// A byte for each pixel, as pairs. It reads a cell of them.
  HWY_INLINE static Words spread_bytes(const void* bytes) {
    return spread_words<0x80008000, 0x80018001, 0x80028002, 0x80038003>(
        static_cast<const std::uint32_t*>(bytes));
  }

  HWY_NOINLINE void paint_quads(rasterizer::Spans& spans) const {
    Place* const places = spans.places.data();
    std::uint32_t* const coverages = spans.coverages.data();
    int count = spans.quad_count;
    // A vector that holds one quad twice stores the same pixels twice.
    std::fill_n(places + count, rasterizer::Spans::kSlack, places[count - 1]);
    std::fill_n(coverages + count, kQuadsInVector, coverages[count - 1]);
    count = (count + kQuadsInVector - 1) & -kQuadsInVector;
    if (opacity_ != 255 || is_masked()) weigh_quads(places, coverages, count);

    // Found one at a time, the quads' addresses would take as many instructions as their pixels.
    std::uint32_t* const offsets = spans.offsets.reserve(count + kQuadsAhead + kLanes);
    const std::ptrdiff_t stride = target_.stride();
    for (int i = 0; i < count; i += kLanes)
      hn::StoreU(offsets_of(places + i, stride), kWords, offsets + i);
    const Words any = words(offsets[0]);
    for (int i = 0; i < kQuadsAhead; i += kLanes) hn::StoreU(any, kWords, offsets + count + i);

    Pixel* const corner = target_.at(0);
    const auto result = blend_by_weight();
    const auto blend_quads = [&](int first, int end, auto source) HWY_ATTR {
      for (int i = first; i < end; i += kQuadsInVector) {
        for (int k = 0; k < kQuadsInVector; ++k)
          __builtin_prefetch(corner + offsets[i + k + kQuadsAhead], 1);
        std::array<Pixel*, kQuadsInVector> quads;
        const Words dest = join_quads([&](int k) HWY_ATTR {
          return load_pixels(quads[k] = corner + offsets[i + k], kQuadWords);
        });
        const Words weight = spread_bytes(coverages + i);
        split_quads(result(source(i - first), dest, weight),
                    [&](int k, auto pixels) HWY_ATTR { store_pixels(pixels, quads[k]); });
      }
    };
    if constexpr (kSolid) {
      blend_quads(0, count, [color = words(source_.argb)](int) HWY_ATTR { return color; });
    } else if constexpr (!kSampled) {
      blend_quads(0, count, [&, rows = source_](int i) HWY_ATTR {
        return join_quads([&](int k)
                              HWY_ATTR { return hn::LoadU(kQuadWords, rows.at(places[i + k])); });
      });
    } else {
      alignas(64) std::uint32_t pixels[kChunk + compositor::cpu::Sampler::kSlack];
      for (int first = 0; first < count; first += kChunk / kQuad) {
        const int end = std::min(first + kChunk / kQuad, count);
        source_->sample_quads(places + first, end - first, pixels);
        blend_quads(first, end,
                    [&](int i) HWY_ATTR { return hn::Load(kWords, pixels + i * kQuad); });
      }
    }
  }

  /// Multiplies coverages by the opacity or the mask, and then by the clip.
  HWY_NOINLINE void weigh_quads(const Place* places, std::uint32_t* coverages, int count) const {
    for (int i = 0; i < count; i += kLanes) {
      Words weights = hn::LoadU(kWords, coverages + i);
      if (opacity_ != 255) weights = times_bytes(weights, words(opacity_ * 0x01010101U));
      for (const Alphas& mask : std::span(masks_).first(mask_count_)) {
        const StoredLanes offsets(as_ints(offsets_of(places + i, mask.stride())));
        weights = times_bytes(weights, gather_words(mask.at(0), offsets));
      }
      if (color_clip_) {
        alignas(64) std::uint8_t alphas[kLanes * kQuad];
        for (int k = 0; k < kLanes * kQuad; ++k) {
          const std::uint32_t pixel = color_clip_->at(places[i + k / kQuad])[k % kQuad];
          alphas[k] = static_cast<std::uint8_t>(pixel >> 24);
        }
        weights = times_bytes(weights, hn::Load(kWords, reinterpret_cast<std::uint32_t*>(alphas)));
      }
      hn::StoreU(weights, kWords, coverages + i);
    }
  }

  /// Most pixels of a line of text lie near ink, so listing those would save nothing.
  HWY_NOINLINE void paint_solid_alphas(const Box& box, Alphas alphas) const {
    constexpr int kStep = 2 * rasterizer::kCell;
    const auto result = blend_by_weight();
    const Words color = words(source_.argb);
    const int left = rasterizer::cell_floor(box.left);
    const int width = box.right - left;
    for (int y = box.top, bottom = box.bottom; y < bottom; ++y) {
      Pixel* const row = target_.at(rasterizer::place_of(left, y));
      const Pixel* const ahead = row + std::min(2, bottom - 1 - y) * target_.stride();
      const std::uint8_t* const weights = alphas.at(rasterizer::place_of(left, y));
      for (int x = 0; x < width; x += kStep) {
        __builtin_prefetch(ahead + x, 1);
        __builtin_prefetch(ahead + x + rasterizer::kCell, 1);
        std::array<std::uint64_t, 4> some;
        std::memcpy(some.data(), weights + x, kStep);
        if ((some[0] | some[1] | some[2] | some[3]) == 0) continue;
        const auto blended = [&](int i, Words dest) HWY_ATTR {
          return result(color, dest, spread_bytes(weights + i));
        };
        replace_cell(row, x, blended);
        replace_cell(row, x + rasterizer::kCell, blended);
      }
    }
  }

  HWY_NOINLINE void paint_runs(std::span<const Run> runs) const {
    const Run* const end = runs.data() + runs.size();
    for (const Run* run = runs.data(); run != end;) {
      const std::uint8_t weight =
          multiply_channels(static_cast<std::uint8_t>(run->coverage), opacity_);
      with_blend(weight, [&](auto result) HWY_ATTR {
        run = is_masked() ? blend_masked_runs(run, end, weight, result)
                          : blend_runs(run, end, result);
      });
    }
  }

  /// Each of these three takes the runs that have the coverage of the first, and returns the next.
  template <typename Blend>
  HWY_NOINLINE const Run* blend_runs(const Run* run, const Run* end, Blend result) const {
    return for_each_part(run, end, [result](Row row, auto source) HWY_ATTR {
      const auto blended = [&](int i, Words dest) HWY_ATTR { return result(source(i), dest); };
      if (!kSampled && row.length >= 8 * kLanes && row.start % kLanes != 0)
        return replace_aligned(row, blended);
      replace(row, blended);
    });
  }

  template <typename Blend>
  HWY_NOINLINE const Run* blend_masked_runs(const Run* run, const Run* end, std::uint32_t weight,
                                            Blend whole) const {
    return for_each_part(run, end, [=, self = *this](Row row, auto source) HWY_ATTR {
      self.blend_masked(row, weight, source, whole);
    });
  }

  template <typename BlendPart>
  HWY_INLINE const Run* for_each_part(const Run* run, const Run* end, BlendPart blend_part) const {
    // Stores to the target cannot alias these copies.
    const Source source = source_;
    Pixel* const corner = target_.at(0);
    const std::ptrdiff_t stride = target_.stride();
    const Place last_to_prefetch = rasterizer::place_of(0, std::max(area_bottom_ - kRowsAhead, 0));
    const auto row_at = [&](Place start, int length) {
      return Row{corner + rasterizer::y_of(start) * stride + rasterizer::x_of(start),
                 start < last_to_prefetch ? kRowsAhead * stride : 0, start, length};
    };
    const std::uint16_t coverage = run->coverage;
    do {
      if constexpr (kSolid) {
        blend_part(row_at(run->start, run->length),
                   [color = words(source.argb)](int /*i*/) HWY_ATTR { return color; });
      } else if constexpr (!kSampled) {
        blend_part(row_at(run->start, run->length), reading(source.at(run->start)));
      } else {
        Box box =
            Box::of({run->length, 1}, {rasterizer::x_of(run->start), rasterizer::y_of(run->start)});
        for (; source->best_rows() > 1 && run + 1 != end && run[1] == run->below(); ++run)
          ++box.bottom;
        sample_in_tiles(*source, box, [&](const Box& tile, const std::uint32_t* pixels) HWY_ATTR {
          for (int y = tile.top; y < tile.bottom; ++y, pixels += tile.width())
            blend_part(row_at(rasterizer::place_of(tile.left, y), tile.width()), reading(pixels));
        });
      }
    } while (++run != end && run->coverage == coverage);
    return run;
  }

  /// A function that gives the pixels from the i-th on.
  HWY_INLINE static auto reading(const std::uint32_t* pixels) {
    return [pixels](int i) HWY_ATTR { return hn::LoadU(kWords, pixels + i); };
  }

  /// `whole` blends by `weight` alone.
  template <typename Pixels, typename Blend>
  HWY_INLINE void blend_masked(Row row, std::uint32_t weight, Pixels source, Blend whole) const {
    const Multiplier factor(weight);
    const auto result = blend_by_weight();
    if (color_clip_) {
      return replace(row, [&, clip = color_clip_->at(row.start)](int i, Words dest) HWY_ATTR {
        const Words alphas = hn::ShiftRight<24>(hn::LoadU(kWords, clip + i));
        return result(source(i), dest, both_halves(factor.times(alphas)));
      });
    }
    const std::uint8_t* first = masks_[0].at(row.start);
    const std::uint8_t* second = mask_count_ > 1 ? masks_[1].at(row.start) : nullptr;
    const std::ptrdiff_t alphas_ahead = row.ahead != 0 ? kRowsAhead * masks_[0].stride() : 0;
    // Most cells of a clip are all inside it or all outside.
    for (int cell = 0; cell < row.length; cell += rasterizer::kCell) {
      __builtin_prefetch(row.pixels + row.ahead + cell, 1);
      __builtin_prefetch(first + alphas_ahead + cell);
      std::array<std::uint64_t, 2> alphas;
      std::memcpy(alphas.data(), first + cell, sizeof alphas);
      if ((alphas[0] & alphas[1]) == ~std::uint64_t{0} && second == nullptr) {
        replace_cell(row.pixels, cell,
                     [&](int i, Words dest) HWY_ATTR { return whole(source(i), dest); });
      } else if ((alphas[0] | alphas[1]) != 0) {
        replace_cell(row.pixels, cell, [&](int i, Words dest) HWY_ATTR {
          Words weights = factor.times(load_bytes(first + i));
          if (second != nullptr) weights = times(weights, load_bytes(second + i));
          return result(source(i), dest, both_halves(weights));
        });
      }
    }
  }

  /// Replaces each vector of a row with `result(i, dest)`.
  template <typename Result>
  HWY_INLINE static void replace(Row row, Result result) {
    int cell = 0;
    do {
      __builtin_prefetch(row.pixels + row.ahead + cell, 1);
      replace_cell(row.pixels, cell, result);
    } while ((cell += rasterizer::kCell) < row.length);
  }

  /// The same with no vector across two cache lines, which costs one more. `i` may be negative.
  template <typename Result>
  HWY_INLINE static void replace_aligned(Row row, Result result) {
    const int before = static_cast<int>(row.start % kLanes);
    const auto is_before = hn::RebindMask(kWords, lane_numbers() < ints(before));
    Pixel* const first = row.pixels -= before;
    const Words head = load_pixels(first);
    replace(row, [&](int i, Words dest) HWY_ATTR { return result(i - before, dest); });
    store_pixels(hn::IfThenElse(is_before, head, load_pixels(first)), first);
    const Words tail = load_pixels(first + row.length);
    store_pixels(hn::IfThenElse(is_before, result(row.length - before, tail), tail),
                 first + row.length);
  }

  template <typename Result>
  HWY_INLINE static void replace_cell(Pixel* row, int cell, Result result) {
    HWY_UNROLL(4)
    for (int i = 0; i < rasterizer::kCell; i += kLanes)
      store_pixels(result(cell + i, load_pixels(row + cell + i)), row + cell + i);
  }

  compositor::cpu::PixelRows<Pixel> target_;
  std::array<Alphas, 2> masks_{};  ///< Those of the mask and the clip that are images.
  std::size_t mask_count_ = 0;
  /// In place of those: a clip in argb32, as that of a seamless surface is.
  std::optional<compositor::cpu::PixelRows<const std::uint32_t>> color_clip_;
  std::uint8_t opacity_ = 255;
  int area_bottom_;
};

#endif

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
