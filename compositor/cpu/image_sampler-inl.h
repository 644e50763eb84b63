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

#if HWY_TARGET != HWY_SCALAR
/// Reads a colour image that does not repeat, under any affine transform, with `Quality::good`.
///
/// Beyond its sides a position may as well be on the last pixel or on the border, where the next
/// has no weight. So the four pixels around it always form a block. One loop finds the blocks and
/// another mixes them, so that no load waits for its address.
class BlockSampler final : public PlaceSampler<BlockSampler> {
 public:
  static bool applies(const compositor::cpu::Input& input) {
    const compositor::Placement& placement = *input.placement;
    return placement.quality == Quality::good && !placement.origin &&
           !placement.has_perspective() && input.image->bytes_per_pixel() == 4 &&
           std::max(input.operand.extend_x, input.operand.extend_y) <= Extend::pad;
  }

  /// The image, and its border along an axis that does not extend.
  static Box readable(const compositor::cpu::Input& input) {
    const int across = input.operand.extend_x == Extend::none ? 1 : 0;
    const int down = input.operand.extend_y == Extend::none ? 1 : 0;
    return {-across, -down, input.image->size().width + across, input.image->size().height + down};
  }

  HWY_INLINE explicit BlockSampler(const compositor::cpu::Input& input)
      : PlaceSampler(Texels::is_opaque(input)),
        positions_(input),
        image_(*input.image),
        readable_(readable(input)) {}

  template <typename Places>
  HWY_INLINE void sample(Places places, int count, std::uint32_t* pixels) const {
    constexpr int kAtOnce = 128;
    auto next = walk(positions_, places);
    for (int done = 0; done < count; done += kAtOnce) {
      alignas(64) std::int32_t blocks[kAtOnce];
      find_blocks(next, std::min(count - done, kAtOnce), blocks, pixels + done);
      mix_blocks(std::min(count - done, kAtOnce), blocks, pixels + done);
    }
  }

 private:
  /// Stores each block's index, and its two weights as halves.
  template <typename Walk>
  HWY_INLINE void find_blocks(Walk& next, int count, std::int32_t* HWY_RESTRICT blocks,
                              std::uint32_t* HWY_RESTRICT weights) const {
    const Ints stride = ints(static_cast<std::int32_t>(image_.stride() / 4));
    const auto confined = [](Ints position, int first, int end) HWY_ATTR {
      return hn::Clamp(position, ints(first * Fixed::kOne), ints((end - 1) * Fixed::kOne));
    };
    const Box box = readable_;
    for (int i = 0; i < count; i += kLanes) {
      const Positions at = next();
      const Ints u = confined(at.u, box.left, box.right);
      const Ints v = confined(at.v, box.top, box.bottom);
      hn::Store(hn::ShiftRight<16>(v) * stride + hn::ShiftRight<16>(u), kInts, blocks + i);
      const Halves both = hn::OddEven(as_halves(hn::ShiftLeft<16>(v)), as_halves(u));
      hn::StoreU(hn::BitCast(kWords, hn::ShiftRight<1>(both & halves(0xFF00))), kWords,
                 weights + i);
    }
  }

  /// Replaces the weights with pixels.
  HWY_INLINE void mix_blocks(int count, const std::int32_t* blocks, std::uint32_t* pixels) const {
    const std::uint32_t* const upper = image_.row<std::uint32_t>(0);
    const std::uint32_t* const lower = image_.row<std::uint32_t>(1);
    const Words low_halves = constant<0x0504050401000100, 0x0D0C0D0C09080908>(kWords);
    const Words high_halves = constant<0x0706070603020302, 0x0F0E0F0E0B0A0B0A>(kWords);
    for (int i = 0; i < count; i += kLanes) {
      const Words weights = hn::LoadU(kWords, pixels + i);
      const auto [upper_left, upper_right] = load_pairs(upper, blocks + i);
      const auto [lower_left, lower_right] = load_pairs(lower, blocks + i);
      hn::StoreU(mix_four(upper_left, upper_right, lower_left, lower_right,
                          hn::TableLookupBytes(weights, low_halves),
                          hn::TableLookupBytes(weights, high_halves)),
                 kWords, pixels + i);
    }
  }

  NearPositions<AffineRamp> positions_;
  const compositor::cpu::Raster& image_;
  Box readable_;
};
#endif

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
