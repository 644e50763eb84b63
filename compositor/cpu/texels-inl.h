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

/// The share of the second of the two pixels around each position: 8 bits, as pairs of 1.15.
HWY_INLINE Words mix_weights(Ints positions) {
  return both_halves(hn::ShiftRight<1>(as_words(positions) & words(0xFF00)));
}

/// `(a · (256 - w) + b · w + 128) >> 8` in each half, which is `a + ((b - a) · w + 128 >> 8)`.
HWY_INLINE Words mix_halves(Words a, Words b, Words weight) {
  const Words change = in_halves(b, a, [](auto x, auto y) HWY_ATTR { return x - y; });
  const Words part = in_parts<std::int16_t>(
      change, weight, [](auto x, auto y) HWY_ATTR { return hn::MulFixedPoint15(x, y); });
  return in_halves(a, part, [](auto x, auto y) HWY_ATTR { return x + y; });
}

/// The same for each channel.
HWY_INLINE Words mix(Words a, Words b, Words weight) {
  return join_channels(mix_halves(even_channels(a), even_channels(b), weight),
                       mix_halves(odd_channels(a), odd_channels(b), weight));
}

/// Downwards, and then rightwards.
HWY_INLINE Words mix_four(Words upper_left, Words upper_right, Words lower_left, Words lower_right,
                          Words rightwards, Words downwards) {
  const auto mixed = [&](auto pair) HWY_ATTR {
    return mix_halves(mix_halves(pair(upper_left), pair(lower_left), downwards),
                      mix_halves(pair(upper_right), pair(lower_right), downwards), rightwards);
  };
  return join_channels(mixed([](Words pixels) HWY_ATTR { return even_channels(pixels); }),
                       mixed([](Words pixels) HWY_ATTR { return odd_channels(pixels); }));
}

#if HWY_TARGET != HWY_SCALAR
/// The pixels at a vector's worth of indices, and their right neighbours.
template <typename Indices>
HWY_INLINE std::array<Words, 2> load_pairs(const std::uint32_t* pixels, const Indices& indices) {
#if HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  // A broadcast is only a load, and a blend leaves the shuffle units free.
  const auto pairs = [&](int first) HWY_ATTR {
    const auto pair = [&](int i) HWY_ATTR {
      return _mm256_broadcastq_epi64(_mm_loadu_si64(pixels + indices[first + i]));
    };
    return _mm256_castsi256_ps(_mm256_blend_epi32(_mm256_blend_epi32(pair(0), pair(1), 0x0C),
                                                  _mm256_blend_epi32(pair(4), pair(5), 0xC0),
                                                  0xF0));
  };
  const __m256 early = pairs(0);
  const __m256 late = pairs(2);
  return {{{_mm256_castps_si256(_mm256_shuffle_ps(early, late, 0x88))},
           {_mm256_castps_si256(_mm256_shuffle_ps(early, late, 0xDD))}}};
#else
  const auto pairs = [&](int first) HWY_ATTR {
    return join_quads([&](int quad) HWY_ATTR {
      const auto pair = [&](int i) HWY_ATTR {
        return hn::LoadU(hn::Full64<std::uint32_t>(), pixels + indices[quad * kQuad + i]);
      };
      return hn::Combine(kQuadWords, pair(first + 2), pair(first));
    });
  };
  const Words even = pairs(0);
  const Words odd = pairs(1);
  return {hn::OddEven(hn::DupEven(odd), even), hn::OddEven(odd, hn::DupOdd(even))};
#endif
}
#endif

/// Reads the pixels of an extended image, of any format.
class Texels {
 public:
  explicit Texels(const compositor::cpu::Input& input)
      : across{input.image->size().width, input.operand.extend_x},
        down{input.image->size().height, input.operand.extend_y},
        first_row_(input.image->row<std::uint32_t>(0)),
        stride_(static_cast<std::int32_t>(input.image->stride())),
        bytes_per_pixel_(input.image->bytes_per_pixel()) {}

  static bool is_opaque(const compositor::cpu::Input& input) {
    return input.image->format() == Format::xrgb32 && input.operand.extend_x != Extend::none &&
           input.operand.extend_y != Extend::none;
  }

  HWY_INLINE Words nearest(Ints column, Ints row) const {
    return gather(down.fold(row) * ints(stride_), across.fold(column));
  }

  /// Between a pixel and those right of it and below, by the low 16 bits of `u` and `v`. In 8 bits.
  HWY_INLINE Words bilinear(Ints column, Ints row, Ints u, Ints v) const {
    const auto [left, right] = across.fold_two(column, true);
    const auto [top, bottom] = down.fold_two(row);
    const Ints upper = top * ints(stride_);
    const Ints lower = bottom * ints(stride_);
#if HWY_TARGET != HWY_SCALAR
    // Away from the sides, a pixel and its right neighbour come in one load.
    if (bytes_per_pixel_ == 4 && hn::AllTrue(kInts, right == left + ints(1))) {
      const auto [upper_left, upper_right] =
          load_pairs(first_row_, StoredLanes(hn::ShiftRight<2>(upper) + left));
      const auto [lower_left, lower_right] =
          load_pairs(first_row_, StoredLanes(hn::ShiftRight<2>(lower) + left));
      return mix_four(upper_left, upper_right, lower_left, lower_right, mix_weights(u),
                      mix_weights(v));
    }
#endif
    return mix_four(shallow(gather(upper, left)), shallow(gather(upper, right)),
                    shallow(gather(lower, left)), shallow(gather(lower, right)), mix_weights(u),
                    mix_weights(v));
  }

  /// Filtered pixels, as the image's own are held in a lane.
  HWY_INLINE Words as_stored(Words pixels) const {
    return bytes_per_pixel_ == 2 ? pixels | hn::ShiftRight<8>(pixels) : pixels;
  }

  ImageAxis across;
  ImageAxis down;

 private:
  HWY_INLINE Words gather(Ints row_start, Ints column) const {
    if (bytes_per_pixel_ == 4) return words_at(row_start + hn::ShiftLeft<2>(column));
    const Ints offset = row_start + hn::ShiftLeftSame(column, bytes_per_pixel_ - 1);
    return hn::ShiftLeftSame(words_at(offset), 32 - 8 * bytes_per_pixel_);
  }

#if HWY_TARGET == HWY_SCALAR
  Words words_at(Ints offsets) const {
    return hn::GatherOffset(kWords, first_row_, offsets);
  }
#else
  HWY_INLINE Words words_at(Ints offsets) const {
    return gather_words(first_row_, StoredLanes(offsets));
  }
#endif

  HWY_INLINE Words shallow(Words pixels) const {
    if (bytes_per_pixel_ != 2) return pixels;
    return hn::ShiftLeft<24>(narrow_deep_alpha(hn::ShiftRight<16>(pixels)));
  }

  const std::uint32_t* first_row_;
  std::int32_t stride_;
  int bytes_per_pixel_;
};

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
