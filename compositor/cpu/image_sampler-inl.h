// Samplers for images under any transform.

#if defined(TRAPEZE_IMAGE_SAMPLER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_IMAGE_SAMPLER_INL_H
#undef TRAPEZE_IMAGE_SAMPLER_INL_H
#else
#define TRAPEZE_IMAGE_SAMPLER_INL_H
#endif

#include "cpu/positions-inl.h"
#include "cpu/task.h"
#include "cpu/texels-inl.h"

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// Reads an image at any positions, with `Quality::fast` or `good`.
template <typename PositionLanes>
class ImageSampler final : public PlaceSampler<ImageSampler<PositionLanes>> {
 public:
  HWY_INLINE explicit ImageSampler(const compositor::cpu::Input& input)
      : ImageSampler::PlaceSampler(Texels::is_opaque(input) && !PositionLanes::kHasGaps),
        positions_(input),
        texels_(input),
        filters_(input.placement->quality != Quality::fast && !input.placement->origin) {}

  template <typename Places>
  HWY_INLINE void sample(Places places, int count, std::uint32_t* HWY_RESTRICT pixels) const {
    auto next = walk(positions_, places);
    for (int i = 0; i < count; i += kLanes) {
      const Positions at = next();
      const Ints column = hn::ShiftRight<16>(at.u);
      const Ints row = hn::ShiftRight<16>(at.v);
      const Words color = filters_ ? texels_.as_stored(texels_.bilinear(column, row, at.u, at.v))
                                   : texels_.nearest(column, row);
      hn::StoreU(where_seen<PositionLanes>(at, color), kWords, pixels + i);
    }
  }

 private:
  PositionLanes positions_;
  Texels texels_;
  bool filters_;
};

/// Reads an image that is only stretched, with `Quality::good`. A run then reads just two of the
/// image's rows, so it mixes those as they lie in memory, and picks its pixels from the result.
class StretchSampler final : public compositor::cpu::Sampler {
 public:
  static bool applies(const compositor::cpu::Input& input) {
    const auto& [u, v, quality, origin] = *input.placement;
    return quality == Quality::good && !origin && input.image->bytes_per_pixel() == 4 &&
           !u.has_perspective && u.form.per_y == 0 && v.form.per_x == 0 && u.form.per_x > 0 &&
           u.form.per_x < std::int64_t{3} << 32 &&
           std::max(input.operand.extend_x, input.operand.extend_y) <= Extend::pad;
  }

  HWY_INLINE explicit StretchSampler(const compositor::cpu::Input& input)
      : Sampler(Texels::is_opaque(input)),
        scattered_(input),
        u_(input.placement->u),
        across_(input.placement->u.form),
        v_(input.placement->v.form),
        image_(*input.image),
        windows_(static_cast<int>((input.placement->u.form.per_x * (kLanes - 1) >> 32) + 2) /
                     kLanes +
                 1) {
    const int across = input.operand.extend_x == Extend::none ? 1 : 0;
    const int down = input.operand.extend_y == Extend::none ? 1 : 0;
    readable_ = {-across, -down, image_.size().width + across, image_.size().height + down};
  }

  void sample_quads(const Place* places, int count, std::uint32_t* pixels) const override {
    scattered_.sample_quads(places, count, pixels);
  }

  HWY_FLATTEN const std::uint32_t* sample_run(Place start, int length,
                                              std::uint32_t* HWY_RESTRICT pixels) const override {
    const std::int64_t v = v_.at(0, rasterizer::y_of(start));
    const auto row = [&](int below) {
      const int y = static_cast<int>(v >> 32) + below;
      return image_.row<std::uint32_t>(std::clamp(y, readable_.top, readable_.bottom - 1));
    };
    const std::uint32_t* upper = row(0);
    const std::uint32_t* lower = row(1);
    const Words downwards = mix_weights(ints(static_cast<std::int32_t>(v >> 16)));
    auto us = u_.walk(RunPlaces{start});
    std::int64_t u = across_.at(rasterizer::x_of(start), 0);
    for (int i = 0; i < length; i += kLanes, u += across_.per_x * kLanes) {
      const int first = std::clamp(static_cast<int>(u >> 32), readable_.left, readable_.right - 1);
      hn::StoreU(at(us(), first, upper, lower, downwards), kWords, pixels + i);
    }
    return pixels;
  }

 private:
  /// `first` is the column of the first lane.
  HWY_INLINE Words at(Ints u, int first, const std::uint32_t* upper, const std::uint32_t* lower,
                      Words downwards) const {
    const auto confine = [&](Ints column) HWY_ATTR {
      return hn::Clamp(column, ints(readable_.left), ints(readable_.right - 1));
    };
    const Ints column = confine(hn::ShiftRight<16>(u));
    const Ints left = column - ints(first);
    const Ints right = confine(hn::ShiftRight<16>(u) + ints(1)) - ints(first);

    const auto window = [&]() HWY_ATTR {
      return as_ints(
          mix(hn::LoadU(kWords, upper + first), hn::LoadU(kWords, lower + first), downwards));
    };
    const auto pick = [](Ints pixels, Ints index)
                          HWY_ATTR { return permute(pixels, index & ints(kLanes - 1)); };
    Ints pixels = window();
    Ints lefts = pick(pixels, left);
    Ints rights = pick(pixels, right);
    for (int i = 1; i < windows_; ++i) {
      first += kLanes;
      pixels = window();
      lefts = hn::IfThenElse(left < ints(i * kLanes), lefts, pick(pixels, left));
      rights = hn::IfThenElse(right < ints(i * kLanes), rights, pick(pixels, right));
    }
    return mix(as_words(lefts), as_words(rights), mix_weights(u));
  }

  ImageSampler<NearPositions<AffineRamp>> scattered_;
  AffineRamp u_;
  compositor::LinearForm across_;
  compositor::LinearForm v_;
  const compositor::cpu::Raster& image_;
  Box readable_;  ///< The image, and its border along an axis that does not extend.
  int windows_;   ///< How many vectors of the image one of the target may span.
};

/// Reads an image with `Quality::best`: bilinear samples at most about a pixel of the image apart,
/// under a tent that reaches to the neighbouring pixels of the target.
template <typename PositionLanes>
class ShrinkingSampler final : public PlaceSampler<ShrinkingSampler<PositionLanes>> {
 public:
  HWY_INLINE explicit ShrinkingSampler(const compositor::cpu::Input& input)
      : ShrinkingSampler::PlaceSampler(false),
        positions_(input),
        texels_(input),
        placement_(*input.placement) {}

  template <typename Places>
  HWY_INLINE void sample(Places places, int count, std::uint32_t* pixels) const {
    auto next = walk(positions_, places);
    for (int i = 0; i < count; i += kLanes)
      hn::StoreU(average(places.at(i), next()), kWords, pixels + i);
  }

 private:
  HWY_NOINLINE Words average(Ints places, const Positions& at) const {
    const Ints column = hn::ShiftRight<16>(at.u);
    const Ints row = hn::ShiftRight<16>(at.v);
    const Spread across = spread(places, {1, 0});
    const Spread down = spread(places, {0, 1});
    Channels sums{ints(0), ints(0), ints(0), ints(0)};
    for (int j = 1 - down.most; j < down.most; ++j) {
      for (int i = 1 - across.most; i < across.most; ++i) {
        const Ints u = (at.u & ints(0xFFFF)) + across.u * ints(i) + down.u * ints(j);
        const Ints v = (at.v & ints(0xFFFF)) + across.v * ints(i) + down.v * ints(j);
        const Channels sample = split(
            texels_.bilinear(column + hn::ShiftRight<16>(u), row + hn::ShiftRight<16>(v), u, v));
        const Ints weight = across.weight(i) * down.weight(j);
        for (int c = 0; c < 4; ++c) sums[c] += sample[c] * weight;
      }
    }
    const Divisor total(across.count * across.count * down.count * down.count);
    for (Ints& sum : sums) sum = total.divide(sum);
    return where_seen<PositionLanes>(at, texels_.as_stored(join(sums)));
  }

  using Placement = compositor::Placement;

  /// The samples along one of the target's axes.
  struct Spread {
    Ints count;  ///< To a pixel of the target.
    Ints u;      ///< From one to the next.
    Ints v;
    int most;

    HWY_INLINE Ints weight(int index) const {
      return hn::Max(count - ints(std::abs(index)), ints(0));
    }
  };

  Spread spread(Ints places, Offset axis) const {
    const auto step = [&](const compositor::Ramp& ramp, Place place) {
      constexpr std::int64_t kLongest = std::int64_t{Placement::kLongestStep} << 16;
      if (!ramp.has_perspective)
        return std::clamp((axis.x != 0 ? ramp.form.per_x : ramp.form.per_y) >> 16, -kLongest,
                          kLongest);
      const int x = rasterizer::x_of(place);
      const int y = rasterizer::y_of(place);
      const std::int64_t here = ramp.at(x, y);
      const std::int64_t next = ramp.at(x + axis.x, y + axis.y);
      return std::min(here, next) == compositor::kNowhere
                 ? 0
                 : std::clamp(next - here, -kLongest, kLongest);
    };
    alignas(64) std::int32_t lanes[kLanes], counts[kLanes], us[kLanes], vs[kLanes];
    hn::Store(places, kInts, lanes);
    for (int i = 0; i < kLanes; ++i) {
      const auto u = static_cast<std::int32_t>(step(placement_.u, lanes[i]));
      const auto v = static_cast<std::int32_t>(step(placement_.v, lanes[i]));
      counts[i] = std::clamp((std::max(std::abs(u), std::abs(v)) + 0xE000) >> 16, 1,
                             Placement::kMostSpread);
      us[i] = u / counts[i];
      vs[i] = v / counts[i];
    }
    return {hn::Load(kInts, counts), hn::Load(kInts, us), hn::Load(kInts, vs),
            *std::max_element(counts, counts + kLanes)};
  }

  PositionLanes positions_;
  Texels texels_;
  const Placement& placement_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
