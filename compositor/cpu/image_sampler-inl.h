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
#include <limits>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// Whether an image covers `area` pixel for pixel, so that its rows can be read as they are.
inline bool lies_under(const compositor::cpu::Input& input, const Box& area) {
  return input.placement.origin &&
         input.image->bounds().moved(*input.placement.origin).contains(area);
}

/// Reads an image that `lies_under` the area.
template <typename Pixel>
class RowSampler {
 public:
  static constexpr bool kMayOverflow = true;

  explicit RowSampler(const compositor::cpu::Input& input)
      : first_row_(input.image->row<Pixel>(0)),
        stride_(input.image->stride() / std::ptrdiff_t{sizeof(Pixel)}),
        origin_(*input.placement.origin),
        opaque_(input.image->format() == Format::xrgb32) {}

  bool is_opaque() const { return opaque_; }
  HWY_INLINE void seek_row(int y) { offset_ = (y - origin_.y) * stride_ - origin_.x; }

  HWY_INLINE Words at(int x) const {
    if constexpr (sizeof(Pixel) == 1) {
      return hn::ShiftLeft<24>(load_bytes(first_row_ + (offset_ + x)));
    } else {
      return hn::LoadU(kWords, first_row_ + (offset_ + x));
    }
  }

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
    using Lane = std::numeric_limits<std::int32_t>;
    if (extend >= Extend::repeat) {
      const std::int64_t half_period = std::int64_t{size} << 16;
      position %= 2 * half_period;
      if (std::abs(position) > half_period) position -= (position > 0 ? 2 : -2) * half_period;
    }
    return static_cast<std::int32_t>(std::clamp<std::int64_t>(position, Lane::min(), Lane::max()));
  }
};

/// Positions in an image, in 16.16 fixed point.
struct Positions {
  Ints u;
  Ints v;
};

class AffinePositions {
 public:
  static bool applies(const compositor::cpu::Input& input, const Box& area) {
    constexpr std::int64_t kLargest = std::numeric_limits<std::int32_t>::max();
    return stays_below(input.placement.u, area, kLargest) &&
           stays_below(input.placement.v, area, kLargest);
  }

  HWY_INLINE explicit AffinePositions(const compositor::cpu::Input& input)
      : u_(input.placement.u), v_(input.placement.v) {}

  HWY_INLINE void seek_row(int y) {
    u_.seek_row(y);
    v_.seek_row(y);
  }
  HWY_INLINE Positions at(int x, const ImageAxis& /*across*/, const ImageAxis& /*down*/) const {
    return {u_.at(x), v_.at(x)};
  }

 private:
  RampLanes u_, v_;
};

/// Positions too far out for 32-bit lanes.
class AnyPositions {
 public:
  explicit AnyPositions(const compositor::cpu::Input& input) : placement_(input.placement) {}

  void seek_row(int y) { y_ = y; }
  HWY_INLINE Positions at(int x, const ImageAxis& across, const ImageAxis& down) const {
    return {lane_by_lane(x, [&](int column) { return across.narrow(placement_.u.at(column, y_)); }),
            lane_by_lane(x, [&](int column) { return down.narrow(placement_.v.at(column, y_)); })};
  }

 private:
  const compositor::cpu::Placement& placement_;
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

/// Reads an image of any format at any positions.
template <typename PositionLanes>
class ImageSampler {
 public:
  static constexpr bool kMayOverflow = true;

  HWY_INLINE explicit ImageSampler(const compositor::cpu::Input& input)
      : positions_(input),
        first_row_(input.image->row<std::uint32_t>(0)),
        stride_(static_cast<std::int32_t>(input.image->stride())),
        across_{input.image->size().width, input.operand.extend_x},
        down_{input.image->size().height, input.operand.extend_y},
        format_(input.image->format()),
        filters_(input.placement.quality != Quality::fast && !input.placement.origin) {}

  bool is_opaque() const {
    return format_ == Format::xrgb32 && across_.extend != Extend::none &&
           down_.extend != Extend::none;
  }
  HWY_INLINE void seek_row(int y) { positions_.seek_row(y); }

  HWY_INLINE Words at(int x) const {
    const auto [u, v] = positions_.at(x, across_, down_);
    const Ints column = hn::ShiftRight<16>(u);
    const Ints row = hn::ShiftRight<16>(v);
    const Ints left = across_.fold(column);
    const Ints upper = down_.fold(row) * ints(stride_);
    if (!filters_) return gather(upper, left);

    const Ints right = across_.fold(column + ints(1));
    const Ints lower = down_.fold(row + ints(1)) * ints(stride_);
    const Words downwards = mix_weights(v);
    return mix(mix(gather(upper, left), gather(lower, left), downwards),
               mix(gather(upper, right), gather(lower, right), downwards), mix_weights(u));
  }

 private:
  HWY_INLINE Words gather(Ints row_start, Ints column) const {
    if (format_ == Format::a8) {
      return hn::ShiftLeft<24>(hn::GatherOffset(kWords, first_row_, row_start + column));
    }
    return hn::GatherOffset(kWords, first_row_, row_start + hn::ShiftLeft<2>(column));
  }

  PositionLanes positions_;
  const std::uint32_t* first_row_;
  std::int32_t stride_;
  ImageAxis across_, down_;
  Format format_;
  bool filters_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
