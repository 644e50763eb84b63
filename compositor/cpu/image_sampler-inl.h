// Samplers for images.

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

/// Whether an input is an image that covers `area` pixel for pixel, so that its rows can be read as
/// they are.
inline bool lies_under(const compositor::cpu::Input& input, const Box& area) {
  return input.image != nullptr && input.placement->origin &&
         input.image->bounds().moved(*input.placement->origin).contains(area);
}

/// Reads an image that `lies_under` the area.
template <typename Pixel>
class RowSampler {
 public:
  static constexpr bool kMayOverflow = true;

  explicit RowSampler(const compositor::cpu::Input& input)
      : first_row_(input.image->row<Pixel>(0)),
        stride_(input.image->stride() / std::ptrdiff_t{sizeof(Pixel)}),
        origin_(*input.placement->origin),
        opaque_(input.image->format() == Format::xrgb32) {}

  bool is_opaque() const { return opaque_; }
  HWY_INLINE void seek_row(int y) { offset_ = (y - origin_.y) * stride_ - origin_.x; }

  HWY_INLINE Words at(int x) const { return load_pixels(first_row_ + (offset_ + x)); }

 private:
  const Pixel* first_row_;
  std::ptrdiff_t stride_;
  std::ptrdiff_t offset_ = 0;
  Offset origin_;
  bool opaque_;
};

/// Reads an image at any positions, with `Quality::fast` or `good`.
template <typename PositionLanes>
class ImageSampler {
 public:
  static constexpr bool kMayOverflow = true;

  HWY_INLINE explicit ImageSampler(const compositor::cpu::Input& input)
      : positions_(input),
        texels_(input),
        filters_(input.placement->quality != Quality::fast && !input.placement->origin) {}

  bool is_opaque() const { return texels_.is_opaque() && !PositionLanes::kHasGaps; }
  HWY_INLINE void seek_row(int y) { positions_.seek_row(y); }

  HWY_INLINE Words at(int x) const {
    const Positions at = positions_.at(x, texels_.across, texels_.down);
    const Ints column = hn::ShiftRight<16>(at.u);
    const Ints row = hn::ShiftRight<16>(at.v);
    return where_seen<PositionLanes>(
        at, filters_ ? texels_.as_stored(texels_.bilinear(column, row, at.u, at.v))
                     : texels_.nearest(column, row));
  }

 private:
  PositionLanes positions_;
  Texels texels_;
  bool filters_;
};

/// Reads an image that is only stretched, with `Quality::good`. A row then reads just two of the
/// image's, so it mixes those as they lie in memory, and picks its pixels from the result.
class StretchSampler {
 public:
  static constexpr bool kMayOverflow = true;

  static bool applies(const compositor::cpu::Input& input) {
    const auto& [u, v, quality, origin] = *input.placement;
    return quality == Quality::good && !origin && input.image->bytes_per_pixel() == 4 &&
           !u.has_perspective && u.form.per_y == 0 && v.form.per_x == 0 && u.form.per_x > 0 &&
           u.form.per_x < std::int64_t{3} << 32 &&
           std::max(input.operand.extend_x, input.operand.extend_y) <= Extend::pad;
  }

  HWY_INLINE explicit StretchSampler(const compositor::cpu::Input& input)
      : u_(input.placement->u),
        v_(input.placement->v.form),
        image_(*input.image),
        windows_(static_cast<int>((input.placement->u.form.per_x * (kLanes - 1) >> 32) + 2) /
                     kLanes +
                 1),
        opaque_(Texels(input).is_opaque()) {
    const int across = input.operand.extend_x == Extend::none ? 1 : 0;
    const int down = input.operand.extend_y == Extend::none ? 1 : 0;
    readable_ = {-across, -down, image_.size().width + across, image_.size().height + down};
    u_.seek_row(0);
  }

  bool is_opaque() const { return opaque_; }

  HWY_INLINE void seek_row(int y) {
    const std::int64_t v = v_.at(0, y);
    const auto row = static_cast<int>(v >> 32);
    upper_ = image_.row<std::uint32_t>(std::clamp(row, readable_.top, readable_.bottom - 1));
    lower_ = image_.row<std::uint32_t>(std::clamp(row + 1, readable_.top, readable_.bottom - 1));
    downwards_ = pairs_of(v >> 24 & 0xFF);
  }

  HWY_INLINE Words at(int x) const {
    const Ints u = u_.at(x);
    const auto confine = [&](Ints column) HWY_ATTR {
      return hn::Clamp(column, ints(readable_.left), ints(readable_.right - 1));
    };
    const Ints column = confine(hn::ShiftRight<16>(u));
    int first = hn::GetLane(column);
    const Ints left = column - ints(first);
    const Ints right = confine(hn::ShiftRight<16>(u) + ints(1)) - ints(first);

    const auto window = [&]() HWY_ATTR {
      return as_ints(
          mix(hn::LoadU(kWords, upper_ + first), hn::LoadU(kWords, lower_ + first), downwards_));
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

 private:
  AffineRamp u_;
  Words downwards_ = words(0);
  compositor::LinearForm v_;
  const compositor::cpu::Raster& image_;
  Box readable_;  ///< The image, and its border along an axis that does not extend.
  const std::uint32_t* upper_ = nullptr;
  const std::uint32_t* lower_ = nullptr;
  int windows_;  ///< How many vectors of the image one of the target may span.
  bool opaque_;
};

/// Reads an image with `Quality::best`: bilinear samples at most about a pixel of the image apart,
/// under a tent that reaches to the neighbouring pixels of the target.
template <typename PositionLanes>
class ShrinkingSampler {
 public:
  HWY_INLINE explicit ShrinkingSampler(const compositor::cpu::Input& input)
      : positions_(input), texels_(input), placement_(*input.placement) {}

  HWY_INLINE void seek_row(int y) { positions_.seek_row(y_ = y); }

  Words at(int x) const {
    const Positions at = positions_.at(x, texels_.across, texels_.down);
    const Ints column = hn::ShiftRight<16>(at.u);
    const Ints row = hn::ShiftRight<16>(at.v);
    const Spread across = spread(x, {1, 0});
    const Spread down = spread(x, {0, 1});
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

 private:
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

  Spread spread(int x, Offset axis) const {
    const auto step = [&](const compositor::Ramp& ramp, int column) {
      constexpr std::int64_t kLongest = std::int64_t{Placement::kLongestStep} << 16;
      if (!ramp.has_perspective)
        return std::clamp((axis.x != 0 ? ramp.form.per_x : ramp.form.per_y) >> 16, -kLongest,
                          kLongest);
      const std::int64_t here = ramp.at(column, y_);
      const std::int64_t next = ramp.at(column + axis.x, y_ + axis.y);
      return std::min(here, next) == compositor::kNowhere
                 ? 0
                 : std::clamp(next - here, -kLongest, kLongest);
    };
    alignas(64) std::int32_t counts[kLanes], us[kLanes], vs[kLanes];
    for (int i = 0; i < kLanes; ++i) {
      const auto u = static_cast<std::int32_t>(step(placement_.u, x + i));
      const auto v = static_cast<std::int32_t>(step(placement_.v, x + i));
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
  int y_ = 0;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
