#include "color_space.h"

#include "svg/math/color_spaces.h"

namespace trapeze::svg::filters {
namespace {

/// A curve on premultiplied levels, by alpha and level, so that a pixel needs no division.
class Table {
 public:
  explicit Table(double (*curve)(double)) {
    std::array<double, 256> straight{};
    for (int level = 0; level <= 255; ++level) straight[level] = curve(level / 255.0);
    for (int alpha = 1; alpha <= 255; ++alpha) {
      for (int level = 0; level <= alpha; ++level) {
        rows_[alpha][level] =
            to_channel(straight[(level * 255 + alpha / 2) / alpha] * (alpha / 255.0));
      }
    }
  }

  Premultiplied operator()(Premultiplied pixel) const {
    const auto& row = rows_[pixel.alpha()];
    return {(pixel.argb & 0xFF000000) | row[pixel.red()] << 16 | row[pixel.green()] << 8 |
            row[pixel.blue()]};
  }

 private:
  std::array<std::array<std::uint8_t, 256>, 256> rows_{};
};

}  // namespace

void convert(Pixels& pixels, ColorSpace space) {
  static const Table to_linear(srgb_to_light);
  static const Table to_srgb(light_to_srgb);
  const Table& table = space == ColorSpace::linear ? to_linear : to_srgb;
  for (Premultiplied& pixel : pixels.all()) {
    if (pixel.argb != 0) pixel = table(pixel);
  }
}

}  // namespace trapeze::svg::filters
