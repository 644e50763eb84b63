// Samplers for images.

#if defined(TRAPEZE_IMAGE_SAMPLER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_IMAGE_SAMPLER_INL_H
#undef TRAPEZE_IMAGE_SAMPLER_INL_H
#else
#define TRAPEZE_IMAGE_SAMPLER_INL_H
#endif

#include "cpu/pixels-inl.h"
#include "cpu/ramp-inl.h"
#include "cpu/task.h"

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

/// One axis of an image, and what lies beyond its ends.
struct ImageAxis {
  int size;
  Extend extend;

  /// The pixel that shows at `index`. Where none does, that is the raster's transparent border.
  HWY_INLINE Ints fold(Ints index) const {
    if (extend == Extend::none) return hn::Clamp(index, ints(-1), ints(size));
    if (extend == Extend::pad) return hn::Clamp(index, ints(0), ints(size - 1));
    const int period = extend == Extend::repeat ? size : 2 * size;
    // The half keeps the quotient further from a whole number than a float can err.
    const Floats turns = (to_floats(index) + floats(0.5F)) * floats(1 / static_cast<float>(period));
    const Ints phase = index - hn::ConvertTo(kInts, hn::Floor(turns)) * ints(period);
    return extend == Extend::repeat ? phase : hn::Min(phase, ints(period - 1) - phase);
  }

  /// A 16.16 position that fits a lane and shows the same as `position`.
  std::int32_t narrow(std::int64_t position) const {
    if (extend >= Extend::repeat && position != compositor::kNowhere) {
      const std::int64_t half_period = std::int64_t{size} << 16;
      position %= 2 * half_period;
      if (std::abs(position) > half_period) position -= (position > 0 ? 2 : -2) * half_period;
    }
    return to_lane(position);
  }
};

/// Positions in an image, in 16.16 fixed point.
struct Positions {
  Ints u;
  Ints v;
};

template <typename Ramps>
class NearPositions {
 public:
  static constexpr bool kHasGaps = false;

  static bool applies(const compositor::cpu::Input& input, const Box& area) {
    return stays_below(input.placement->u, area, kLargestLane) &&
           stays_below(input.placement->v, area, kLargestLane);
  }

  HWY_INLINE explicit NearPositions(const compositor::cpu::Input& input)
      : u_(input.placement->u), v_(input.placement->v) {}

  HWY_INLINE void seek_row(int y) {
    u_.seek_row(y);
    v_.seek_row(y);
  }
  HWY_INLINE Positions at(int x, const ImageAxis& /*across*/, const ImageAxis& /*down*/) const {
    return {u_.at(x), v_.at(x)};
  }

 private:
  Ramps u_, v_;
};

/// Positions too far out for 32-bit lanes, or behind the eye.
class AnyPositions {
 public:
  static constexpr bool kHasGaps = true;

  explicit AnyPositions(const compositor::cpu::Input& input) : placement_(*input.placement) {}

  void seek_row(int y) { y_ = y; }
  HWY_INLINE Positions at(int x, const ImageAxis& across, const ImageAxis& down) const {
    return {lane_by_lane(x, [&](int column) { return across.narrow(placement_.u.at(column, y_)); }),
            lane_by_lane(x, [&](int column) { return down.narrow(placement_.v.at(column, y_)); })};
  }

 private:
  const compositor::Placement& placement_;
  int y_ = 0;
};

/// `(a · (256 - weight) + b · weight + 128) >> 8` for each channel, with the weights as pairs.
HWY_INLINE Words mix(Words a, Words b, Words weight) {
  const Words rest = pairs_of(256) - weight;
  const auto scaled = [&](Words from, Words to) HWY_ATTR {
    return multiply_halves(from, rest) + multiply_halves(to, weight) + pairs_of(128);
  };
  return odd_channels(scaled(even_channels(a), even_channels(b))) |
         (scaled(odd_channels(a), odd_channels(b)) & pairs_of(0xFF00));
}

/// The share of the second of the two pixels around each position, as pairs.
HWY_INLINE Words mix_weights(Ints positions) {
  return alpha_pairs(as_words(hn::ShiftLeft<16>(positions)));
}

/// Reads the pixels of an extended image, of any format.
class Texels {
 public:
  explicit Texels(const compositor::cpu::Input& input)
      : across{input.image->size().width, input.operand.extend_x},
        down{input.image->size().height, input.operand.extend_y},
        first_row_(input.image->row<std::uint32_t>(0)),
        stride_(static_cast<std::int32_t>(input.image->stride())),
        format_(input.image->format()),
        bytes_per_pixel_(input.image->bytes_per_pixel()) {}

  bool is_opaque() const {
    return format_ == Format::xrgb32 && across.extend != Extend::none &&
           down.extend != Extend::none;
  }

  HWY_INLINE Words nearest(Ints column, Ints row) const {
    const Ints start = down.fold(row) * ints(stride_);
    const Ints left = across.fold(column);
    // A tiled image mostly runs straight on.
    const Ints offsets = start + hn::ShiftLeft<2>(left);
    const std::int32_t first = hn::GetLane(offsets);
    if (bytes_per_pixel_ == 4 &&
        hn::AllTrue(kInts, offsets == ints(first) + hn::ShiftLeft<2>(lane_numbers()))) {
      return hn::LoadU(kWords, first_row_ + first / 4);
    }
    return gather(start, left);
  }

  /// Between a pixel and those right of it and below, by the low 16 bits of `u` and `v`. In 8 bits.
  HWY_INLINE Words bilinear(Ints column, Ints row, Ints u, Ints v) const {
    const Ints upper = down.fold(row) * ints(stride_);
    const Ints lower = down.fold(row + ints(1)) * ints(stride_);
    const Words downwards = mix_weights(v);
#if HWY_TARGET != HWY_SCALAR
    // Away from the sides, a pixel and its right neighbour come in one load.
    if (bytes_per_pixel_ == 4 &&
        hn::AllTrue(kInts, hn::And(column > ints(-1), column < ints(across.size - 1)))) {
      const auto [upper_left, upper_right] = gather_pairs(upper + hn::ShiftLeft<2>(column));
      const auto [lower_left, lower_right] = gather_pairs(lower + hn::ShiftLeft<2>(column));
      return mix(mix(upper_left, lower_left, downwards), mix(upper_right, lower_right, downwards),
                 mix_weights(u));
    }
#endif
    const auto mix_down = [&](Ints at) HWY_ATTR {
      return mix(shallow(gather(upper, at)), shallow(gather(lower, at)), downwards);
    };
    return mix(mix_down(across.fold(column)), mix_down(across.fold(column + ints(1))),
               mix_weights(u));
  }

  /// Filtered pixels, as the image's own are held in a lane.
  HWY_INLINE Words as_stored(Words pixels) const {
    return bytes_per_pixel_ == 2 ? pixels | hn::ShiftRight<8>(pixels) : pixels;
  }

  ImageAxis across;
  ImageAxis down;

 private:
  HWY_INLINE Words gather(Ints row_start, Ints column) const {
    if (bytes_per_pixel_ == 4)
      return hn::GatherOffset(kWords, first_row_, row_start + hn::ShiftLeft<2>(column));
    const Ints offset = row_start + hn::ShiftLeftSame(column, bytes_per_pixel_ - 1);
    return hn::ShiftLeftSame(hn::GatherOffset(kWords, first_row_, offset),
                             32 - 8 * bytes_per_pixel_);
  }

#if HWY_TARGET != HWY_SCALAR
  HWY_INLINE std::array<Words, 2> gather_pairs(Ints offsets) const {
    const hn::Repartition<std::uint64_t, decltype(kWords)> pairs;
    const auto gather_half = [&](auto half) HWY_ATTR {
      const auto wide = hn::PromoteTo(hn::RebindToSigned<decltype(pairs)>(), half);
      return hn::BitCast(
          kWords,
          hn::GatherOffset(pairs, reinterpret_cast<const std::uint64_t*>(first_row_), wide));
    };
    const Words first = gather_half(hn::LowerHalf(offsets));
    const Words second = gather_half(hn::UpperHalf(hn::Half<decltype(kInts)>(), offsets));
    return {hn::ConcatEven(kWords, second, first), hn::ConcatOdd(kWords, second, first)};
  }
#endif

  HWY_INLINE Words shallow(Words pixels) const {
    if (bytes_per_pixel_ != 2) return pixels;
    return hn::ShiftLeft<24>(narrow_deep_alpha(hn::ShiftRight<16>(pixels)));
  }

  const std::uint32_t* first_row_;
  std::int32_t stride_;
  Format format_;
  int bytes_per_pixel_;
};

/// Nothing, in the lanes that are behind the eye.
template <typename PositionLanes>
HWY_INLINE Words where_seen(const Positions& positions, Words pixels) {
  if constexpr (!PositionLanes::kHasGaps) return pixels;
  return as_words(
      hn::IfThenZeroElse(hn::Min(positions.u, positions.v) == ints(kNowhereLane), as_ints(pixels)));
}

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
