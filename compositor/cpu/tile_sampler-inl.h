// Samplers for images that are only moved, whose rows can be read as they lie.

#if defined(TRAPEZE_TILE_SAMPLER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_TILE_SAMPLER_INL_H
#undef TRAPEZE_TILE_SAMPLER_INL_H
#else
#define TRAPEZE_TILE_SAMPLER_INL_H
#endif

#include "cpu/task.h"
#include "cpu/texels-inl.h"

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

/// Reads an image that `lies_under` the area.
template <typename Pixel>
class RowSampler final : public compositor::cpu::Sampler {
 public:
  explicit RowSampler(const compositor::cpu::Input& input)
      : Sampler(input.image->format() == Format::xrgb32), rows_(input) {}

  void sample_quads(const Place* places, int count, std::uint32_t* pixels) const override {
    const auto rows = rows_;
#if HWY_TARGET == HWY_SCALAR
    for (int i = 0; i < count * kQuad; ++i)
      hn::StoreU(load_pixels(rows.at(places[i / kQuad]) + i % kQuad), kWords, pixels + i);
#else
    for (int i = 0; i < count; i += kQuadsInVector) {
      const auto quad = [&](int k)
                            HWY_ATTR { return load_pixels(rows.at(places[i + k]), kQuadWords); };
      hn::StoreU(join_quads(quad), kWords, pixels + i * kQuad);
    }
#endif
  }

  const std::uint32_t* sample_run(Place start, int length, std::uint32_t* pixels) const override {
    const Pixel* row = rows_.at(start);
    if constexpr (sizeof(Pixel) == 4) return row;
    for (int i = 0; i < length; i += kLanes) hn::StoreU(load_pixels(row + i), kWords, pixels + i);
    return pixels;
  }

 private:
  compositor::cpu::PixelRows<const Pixel> rows_;
};

#if HWY_TARGET != HWY_SCALAR
/// Whether a `TileSampler` can read an input.
inline bool is_tile(const compositor::cpu::Input& input) {
  const Extend extend = input.operand.extend_x;
  return input.placement->only_moves() && input.image->bytes_per_pixel() == 4 &&
         (extend == Extend::none ||
          (extend == Extend::repeat && input.image->size().width > kQuad));
}

/// Reads an image that is moved and may repeat. With `kFilters` it has moved by part of a pixel, so
/// every pixel mixes its four neighbours by the same weights.
///
/// Beside the image lies the raster's border, which is all zeros. So pixels that wrap around are
/// one load that runs off the right side, joined with another that starts left of the left side.
template <bool kFilters>
class TileSampler final : public compositor::cpu::Sampler {
 public:
  HWY_INLINE explicit TileSampler(const compositor::cpu::Input& input)
      : Sampler(Texels::is_opaque(input)),
        across_{input.image->size().width, input.operand.extend_x},
        down_{input.image->size().height, input.operand.extend_y},
        first_row_(input.image->row<std::uint32_t>(0)),
        stride_(static_cast<int>(input.image->stride() / 4)),
        u_(input.placement->u.form.origin),
        v_(input.placement->v.form.origin) {}

  void sample_quads(const Place* places, int count,
                    std::uint32_t* HWY_RESTRICT pixels) const override {
    const Weights weights(*this);
    for (int first = 0; first < count; first += kLanes) {
      // Where each quad's two loads start, in the upper row and in the lower one.
      alignas(64) std::int32_t starts[2][2][kLanes];
      const Ints place = as_ints(hn::LoadU(kWords, places + first));
      const Ints x = (place & ints(0xFFFF)) + ints(whole(u_));
      const Ints y = hn::ShiftRight<16>(place) + ints(whole(v_));
      const bool repeats = across_.extend == Extend::repeat;
      const Ints column =
          repeats ? across_.fold(x) : hn::Clamp(x, ints(kOutside), ints(across_.size));
      const Ints wrapped =
          repeats ? hn::Max(column - ints(across_.size), ints(kOutside)) : ints(kOutside);
      const auto [upper, lower] = down_.fold_two(y);
      for (int i = 0; i < (kFilters ? 2 : 1); ++i) {
        const Ints row = (i == 0 ? upper : lower) * ints(stride_);
        hn::Store(row + column, kInts, starts[i][0]);
        hn::Store(row + wrapped, kInts, starts[i][1]);
      }

      for (int i = 0; i < std::min(kLanes, count - first); i += kQuadsInVector) {
        const Words color = weights.apply([&](int right, int down) HWY_ATTR {
          return join_quads([&](int k) HWY_ATTR {
            return hn::LoadU(kQuadWords, first_row_ + right + starts[down][0][i + k]) |
                   hn::LoadU(kQuadWords, first_row_ + right + starts[down][1][i + k]);
          });
        });
        hn::StoreU(color, kWords, pixels + (first + i) * kQuad);
      }
    }
  }

  const std::uint32_t* sample_run(Place start, int length,
                                  std::uint32_t* HWY_RESTRICT pixels) const override {
    const int width = across_.size;
    const bool repeats = across_.extend == Extend::repeat;
    if (repeats && width <= kLanes) return Sampler::sample_run(start, length, pixels);
    const int y = rasterizer::y_of(start) + whole(v_);
    const std::array rows{first_row_ + down_.fold(y) * stride_,
                          first_row_ + (kFilters ? down_.fold(y + 1) * stride_ : 0)};
    int column = rasterizer::x_of(start) + whole(u_);
    if (repeats) column = across_.fold(column);
    if (!kFilters && column >= 0 && column + length <= width) return rows[0] + column;

    const Weights weights(*this);
    for (int i = 0; i < length; i += kLanes, column += kLanes) {
      if (repeats && column >= width) column -= width;
      const auto inside = [&](int right, int down)
                              HWY_ATTR { return hn::LoadU(kWords, rows[down] + column + right); };
      const auto anywhere = [&](int right, int down) HWY_ATTR {
        const auto from = [&](int x) HWY_ATTR {
          return hn::LoadU(kWords, rows[down] + std::clamp(x + right, -kLanes, width));
        };
        return repeats ? from(column) | from(column - width) : from(column);
      };
      const bool is_inside = column >= 0 && column + kLanes < width;
      hn::StoreU(is_inside ? weights.apply(inside) : weights.apply(anywhere), kWords, pixels + i);
    }
    return pixels;
  }

 private:
  /// A column from which a quad and its right neighbours are all in the border.
  static constexpr int kOutside = -2 * kQuad;

  static int whole(std::int64_t position) { return static_cast<int>(position >> 32); }

  struct Weights {
    HWY_INLINE explicit Weights(const TileSampler& tile)
        : rightwards(mix_weights(ints(static_cast<int>(tile.u_ >> 16)))),
          downwards(mix_weights(ints(static_cast<int>(tile.v_ >> 16)))) {}

    /// `load(right, down)` gives the pixels that lie 0 or 1 further each way.
    template <typename Load>
    HWY_INLINE Words apply(Load load) const {
      if constexpr (!kFilters) return load(0, 0);
      return mix_four(load(0, 0), load(1, 0), load(0, 1), load(1, 1), rightwards, downwards);
    }

    Words rightwards;
    Words downwards;
  };

  ImageAxis across_;
  ImageAxis down_;
  const std::uint32_t* first_row_;
  int stride_;      ///< In pixels.
  std::int64_t u_;  ///< Of the target's first pixel, in 32.32.
  std::int64_t v_;
};
#endif

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
