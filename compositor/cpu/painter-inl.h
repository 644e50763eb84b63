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

 private:
  using Alphas = compositor::cpu::PixelRows<const std::uint8_t>;
  /// Pixels that are sampled and then blended at a time.
  static constexpr int kChunk = 256;
  static constexpr int kQuadsAhead = 32;

  bool is_masked() const { return mask_count_ > 0 || color_clip_; }

  /// From pixel (0, 0) to a vector of places.
  HWY_INLINE static Words offsets_of(const Place* places, std::ptrdiff_t stride) {
    const Words some = hn::LoadU(kWords, places);
    return hn::ShiftRight<16>(some) * words(static_cast<std::uint32_t>(stride)) +
           (some & words(0xFFFF));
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
        const Words weight =
            spread_words<0x80008000, 0x80018001, 0x80028002, 0x80038003>(coverages + i);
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

  HWY_NOINLINE void paint_runs(std::span<const rasterizer::Run> runs) const {
    const Painter self = *this;
    alignas(64) std::uint32_t buffer[kChunk + compositor::cpu::Sampler::kSlack];
    for (auto run = runs.begin(); run != runs.end();) {
      const auto coverage = static_cast<std::uint8_t>(run->coverage);
      const std::uint8_t weight = multiply_channels(coverage, opacity_);
      // Takes the runs that follow while they have the same coverage.
      const auto each_part = [&](auto blend_part) HWY_ATTR {
        for (; run != runs.end() && run->coverage == coverage; ++run) {
          const int most = kSampled ? kChunk : run->length;
          for (int done = 0, length = run->length; done < length; done += most) {
            const int part = std::min(most, length - done);
            blend_part(run->start + done, part, self.source_of(run->start + done, part, buffer));
          }
        }
      };
      with_blend(weight, [&](auto result) HWY_ATTR {
        if (is_masked()) {
          return each_part([&](Place start, int length, auto source) HWY_ATTR {
            self.blend_masked(start, length, weight, source, result);
          });
        }
        each_part([&](Place start, int length, auto source) HWY_ATTR {
          const auto blended = [&](int i, Words dest) HWY_ATTR { return result(source(i), dest); };
          if (!kSampled && length >= 8 * kLanes && start % kLanes != 0)
            return self.replace_aligned(start, length, blended);
          self.replace(start, length, blended);
        });
      });
    }
  }

  /// A function that gives the source's pixels from the i-th of a run.
  HWY_INLINE auto source_of(Place start, int length, std::uint32_t* buffer) const {
    if constexpr (kSolid) {
      return [color = words(source_.argb)](int /*i*/) HWY_ATTR { return color; };
    } else {
      const std::uint32_t* pixels = nullptr;
      if constexpr (kSampled) {
        pixels = source_->sample_run(start, length, buffer);
      } else {
        pixels = source_.at(start);
      }
      return [pixels](int i) HWY_ATTR { return hn::LoadU(kWords, pixels + i); };
    }
  }

  /// `whole` blends by `weight` alone.
  template <typename Pixels, typename Blend>
  HWY_INLINE void blend_masked(Place start, int length, std::uint32_t weight, Pixels source,
                               Blend whole) const {
    const Multiplier factor(weight);
    const auto result = blend_by_weight();
    if (color_clip_) {
      return replace(start, length, [&, clip = color_clip_->at(start)](int i, Words dest) HWY_ATTR {
        const Words alphas = hn::ShiftRight<24>(hn::LoadU(kWords, clip + i));
        return result(source(i), dest, both_halves(factor.times(alphas)));
      });
    }
    const std::uint8_t* first = masks_[0].at(start);
    const std::uint8_t* second = mask_count_ > 1 ? masks_[1].at(start) : nullptr;
    const auto [row, ahead] = rows_at(start);
    const std::ptrdiff_t alphas_ahead = ahead != row ? kRowsAhead * masks_[0].stride() : 0;
    // Most cells of a clip are all inside it or all outside.
    for (int cell = 0; cell < length; cell += rasterizer::kCell) {
      __builtin_prefetch(ahead + cell, 1);
      __builtin_prefetch(first + alphas_ahead + cell);
      std::array<std::uint64_t, 2> alphas;
      std::memcpy(alphas.data(), first + cell, sizeof alphas);
      if ((alphas[0] & alphas[1]) == ~std::uint64_t{0} && second == nullptr) {
        replace_cell(row, cell, [&](int i, Words dest) HWY_ATTR { return whole(source(i), dest); });
      } else if ((alphas[0] | alphas[1]) != 0) {
        replace_cell(row, cell, [&](int i, Words dest) HWY_ATTR {
          Words weights = factor.times(load_bytes(first + i));
          if (second != nullptr) weights = times(weights, load_bytes(second + i));
          return result(source(i), dest, both_halves(weights));
        });
      }
    }
  }

  /// Replaces each vector of a run with `result(i, dest)`.
  template <typename Result>
  HWY_INLINE void replace(Place start, int length, Result result) const {
    const auto [row, ahead] = rows_at(start);
    for (int cell = 0; cell < length; cell += rasterizer::kCell) {
      __builtin_prefetch(ahead + cell, 1);
      replace_cell(row, cell, result);
    }
  }

  /// The same with no vector across two cache lines, which costs one more. `i` may be negative.
  template <typename Result>
  HWY_INLINE void replace_aligned(Place start, int length, Result result) const {
    const int before = static_cast<int>(start % kLanes);
    const auto is_before = hn::RebindMask(kWords, lane_numbers() < ints(before));
    Pixel* const first = target_.at(start) - before;
    const Words head = load_pixels(first);
    replace(start - before, length,
            [&](int i, Words dest) HWY_ATTR { return result(i - before, dest); });
    store_pixels(hn::IfThenElse(is_before, head, load_pixels(first)), first);
    const Words tail = load_pixels(first + length);
    store_pixels(hn::IfThenElse(is_before, result(length - before, tail), tail), first + length);
  }

  template <typename Result>
  HWY_INLINE static void replace_cell(Pixel* row, int cell, Result result) {
    HWY_UNROLL(4)
    for (int i = 0; i < rasterizer::kCell; i += kLanes)
      store_pixels(result(cell + i, load_pixels(row + cell + i)), row + cell + i);
  }

  /// A pixel of the target, and the one to prefetch while drawing it.
  HWY_INLINE std::pair<Pixel*, const Pixel*> rows_at(Place place) const {
    Pixel* const pixel = target_.at(place);
    const bool goes_on = rasterizer::y_of(place) + kRowsAhead < area_bottom_;
    return {pixel, pixel + (goes_on ? kRowsAhead * target_.stride() : 0)};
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
