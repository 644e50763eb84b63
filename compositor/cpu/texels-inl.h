// Reading and mixing an image's pixels.

#if defined(TRAPEZE_TEXELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_TEXELS_INL_H
#undef TRAPEZE_TEXELS_INL_H
#else
#define TRAPEZE_TEXELS_INL_H
#endif

#include "cpu/pixels-inl.h"
#include "cpu/positions-inl.h"

#include <array>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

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

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
