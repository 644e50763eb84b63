// The sampler for an image that is only stretched, with `Quality::good`.
//
// Each row of the target then reads just two of the image's, and every row reads the same columns.
// So one pass mixes rows as they lie in memory, and another goes down each vector of columns, with
// its shuffles and its weights in registers.

#if defined(TRAPEZE_STRETCH_SAMPLER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_STRETCH_SAMPLER_INL_H
#undef TRAPEZE_STRETCH_SAMPLER_INL_H
#else
#define TRAPEZE_STRETCH_SAMPLER_INL_H
#endif

#include "cpu/image_sampler-inl.h"

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR
class StretchSampler final : public compositor::cpu::Sampler {
 public:
  /// Two neighbours of the target must read no more than a quad of the image.
  static bool applies(const compositor::cpu::Input& input) {
    const compositor::LinearForm& u = input.placement->u.form;
    return BlockSampler::applies(input) && u.per_y == 0 && input.placement->v.form.per_x == 0 &&
           u.per_x > 0 && u.per_x <= std::int64_t{kMostShrinking} << 32;
  }

  HWY_INLINE explicit StretchSampler(const compositor::cpu::Input& input)
      : Sampler(Texels::is_opaque(input), kRows),
        scattered_(input),
        u_(input.placement->u),
        across_(input.placement->u.form),
        down_(input.placement->v.form),
        image_(*input.image),
        readable_(BlockSampler::readable(input)) {}

  void sample_quads(const Place* places, int count, std::uint32_t* pixels) const override {
    scattered_.sample_quads(places, count, pixels);
  }

  const std::uint32_t* sample_run(Place start, int length, std::uint32_t* pixels) const override {
    sample_box(Box::of({length, 1}, {rasterizer::x_of(start), rasterizer::y_of(start)}), pixels);
    return pixels;
  }

  HWY_NOINLINE void sample_box(const Box& box, std::uint32_t* pixels) const override {
    for (int top = box.top; top < box.bottom; top += kRows, pixels += kRows * box.width()) {
      for (int left = box.left; left < box.right; left += kColumns) {
        const Box tile = intersection(box, Box::of({kColumns, kRows}, {left, top}));
        alignas(64) MixedRow rows[kRows];
        const int first = mix_rows(tile, rows);
        mix_columns(tile, rows, first, pixels + (left - box.left), box.width());
      }
    }
  }

 private:
  static constexpr int kMostShrinking = 2;
  static constexpr int kRows = 16;
  static constexpr int kColumns = 64;
  /// Its channels are signed: 128 less than they stand for.
  using MixedRow = std::uint32_t[kMostShrinking * kColumns + 2 * rasterizer::kCell];

  /// A position in 16.16, on the image or on its border.
  static int confined(std::int64_t position, int first, int end) {
    return std::clamp(static_cast<int>(position >> 16), first * Fixed::kOne,
                      (end - 1) * Fixed::kOne);
  }

  /// Returns the image's column that the rows start at.
  HWY_INLINE int mix_rows(const Box& tile, MixedRow* rows) const {
    const auto column = [&](int x) {
      return confined(across_.at(x, 0), readable_.left, readable_.right) >> 16;
    };
    const int first = column(tile.left);
    const int count = column(tile.right - 1) + 2 - first;
    const std::ptrdiff_t stride = image_.stride() / 4;
    const std::uint32_t* const corner = image_.row<std::uint32_t>(0) + first;
    const Words bias = constant<kEachByte * 128>(kWords);
    for (int y = tile.top; y < tile.bottom; ++y) {
      const int v = confined(down_.at(0, y), readable_.top, readable_.bottom);
      const int share = v >> 8 & 0xFF;
      const std::uint32_t* const upper = corner + (v >> 16) * stride;
      const std::uint32_t* const lower = share > 0 ? upper + stride : upper;
      const Words weights = pairs_of(256 + 255 * std::max(share, 1));
      std::uint32_t* const mixed = rows[y - tile.top];
      for (int i = 0; i < count; i += kLanes) {
        const auto [low, high] = interleave_bytes(hn::LoadU(kWords, upper + i) ^ bias,
                                                  hn::LoadU(kWords, lower + i) ^ bias);
        hn::Store(pack_bytes(mix_pairs(low, weights), mix_pairs(high, weights)), kWords, mixed + i);
      }
    }
    return first;
  }

  HWY_INLINE void mix_columns(const Box& tile, const MixedRow* rows, int first,
                              std::uint32_t* pixels, std::ptrdiff_t stride) const {
    const Words bias = constant<kEachByte * 128>(kWords);
    const Ints least = ints(readable_.left * Fixed::kOne);
    const Ints most = ints((readable_.right - 1) * Fixed::kOne);
    auto us = u_.walk(BoxPlaces{rasterizer::place_of(tile.left, 0), tile.width()});
    for (int x = 0; x < tile.width(); x += kLanes) {
      const Words u = as_words(hn::Clamp(us(), least, most) - ints(first * Fixed::kOne));
      const Words column = hn::ShiftRight<16>(u);
      const StoredLanes starts(as_ints(column));
      const Words share = hn::ShiftRight<8>(u) & words(0xFF);
      const Words not_zero = hn::Max(share, words(1));
      const auto [low_weights, high_weights] =
          for_each_channel(words(256) + hn::ShiftLeft<8>(not_zero) - not_zero);
      // The bytes of a pixel's two blues, in the quad that starts at its even neighbour's.
      const Words left = column - hn::DupEven(column);
      const auto [low_blues, high_blues] = for_each_channel(
          hn::ShiftLeft<2>(left) | hn::ShiftLeft<10>(left + hn::Min(share, words(1))));
      const Words channels = constant<0x0303020201010000>(kWords);
      const Words low_picks = low_blues + channels;
      const Words high_picks = high_blues + channels;

      std::uint32_t* out = pixels + x;
      for (const MixedRow& row : std::span(rows, tile.height())) {
        const auto mixed = [&](int lane, Words picks, Words weights) HWY_ATTR {
          const Words quads = join_quads([&](int quad) HWY_ATTR {
            return hn::LoadU(kQuadWords, row + starts[quad * kQuad + lane]);
          });
          return mix_pairs(hn::TableLookupBytes(quads, picks), weights);
        };
        hn::StoreU(
            pack_bytes(mixed(0, low_picks, low_weights), mixed(2, high_picks, high_weights)) ^ bias,
            kWords, out);
        out += stride;
      }
    }
  }

  /// Four copies of a half for each pixel: for the first two of each quad, and for the other two.
  HWY_INLINE static std::array<Words, 2> for_each_channel(Words half) {
    return {hn::TableLookupBytes(half, constant<kEachHalf * 0x0100, kEachHalf * 0x0504>(kWords)),
            hn::TableLookupBytes(half, constant<kEachHalf * 0x0908, kEachHalf * 0x0D0C>(kWords))};
  }

  /// Each byte of `a` beside that of `b`, in the same two parts.
  HWY_INLINE static std::array<Words, 2> interleave_bytes(Words a, Words b) {
    const hn::Repartition<std::uint8_t, decltype(kWords)> bytes;
    const auto [one, other] = std::pair(hn::BitCast(bytes, a), hn::BitCast(bytes, b));
    return {hn::BitCast(kWords, hn::InterleaveLower(bytes, one, other)),
            hn::BitCast(kWords, hn::InterleaveUpper(bytes, one, other))};
  }

  /// `mix_halves` for the two signed bytes of each half, by weights of `256 - w` and `w`. A weight
  /// of 256 does not fit, so for a `w` of 0 the pair is the same byte twice, and `w` is 1.
  HWY_INLINE static Shorts mix_pairs(Words pairs, Words weights) {
    return hn::MulFixedPoint15(multiply_add_bytes(weights, pairs),
                               constant<kEachHalf * 128>(kShorts));
  }

  BlockSampler scattered_;
  AffineRamp u_;
  compositor::LinearForm across_;
  compositor::LinearForm down_;
  const compositor::cpu::Raster& image_;
  Box readable_;
};
#endif

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
