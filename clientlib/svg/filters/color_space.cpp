#include "color_space.h"

#include "svg/math/color_spaces.h"

namespace trapeze::svg::filters {
namespace {

constexpr std::uint32_t kFineSteps = 16;

/// For a level that is not negative, in so many steps to a level.
std::uint32_t nearest_step(float level, std::uint32_t steps) {
  return (static_cast<std::uint32_t>(level * static_cast<float>(2 * steps)) + 1) / 2;
}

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

float light_level(std::uint8_t srgb) {
  static const auto table = [] {
    std::array<float, 256> levels{};
    for (int level = 0; level <= 255; ++level)
      levels[level] = static_cast<float>(255 * srgb_to_light(level / 255.0));
    return levels;
  }();
  return table[srgb];
}

std::uint8_t srgb_level(float light) {
  constexpr int kSteps = 64;  // To a level of light.
  static const auto table = [] {
    std::array<std::uint8_t, 255 * kSteps + 1> levels{};
    for (int level = 0, step = 0; level <= 255; ++level) {
      const double end = 255 * kSteps * srgb_to_light((level + 0.5) / 255);
      for (; step < std::ssize(levels) && step < end; ++step)
        levels[step] = static_cast<std::uint8_t>(level);
    }
    return levels;
  }();
  return light > 0 ? table[nearest_step(std::min(light, 255.0F), kSteps)] : 0;
}

Channels Levels::straight(Premultiplied pixel) const {
  const Color color = unpremultiply(pixel);
  const auto level = [&](std::uint8_t stored) { return decodes ? light_level(stored) : stored; };
  return Channels{level(color.red), level(color.green), level(color.blue),
                  static_cast<float>(color.alpha)};
}

Channels Levels::premultiplied(Premultiplied pixel) const {
  if (!decodes) return channels_of(pixel);
  const Channels levels = straight(pixel);
  const float share = levels[3] / 255;
  return levels * Channels{share, share, share, 1};
}

Premultiplied Levels::from_straight(Channels levels) const {
  const Color color = color_of(levels);
  if (!decodes) return premultiply(color);
  return premultiply(
      {srgb_level(levels[0]), srgb_level(levels[1]), srgb_level(levels[2]), color.alpha});
}

Premultiplied Levels::from_premultiplied(Channels levels) const {
  if (!decodes) return pixel_of(color_of(levels));
  if (!(levels[3] > 0)) return {};
  const float gain = 255 / std::min(levels[3], 255.0F);
  return from_straight(levels * Channels{gain, gain, gain, 1});
}

// Dark colours lie wholly in the fine plane, where a blur's rounding costs them nothing.
void split_light(Pixels& pixels, bool fine) {
  change_each(pixels, [fine](Premultiplied pixel) {
    const Channels light = Levels{true}.premultiplied(pixel);
    Premultiplied part{fine ? 0xFFU : pixel.alpha()};
    for (int channel = 0; channel < 3; ++channel) {
      const std::uint32_t whole = nearest_step(light[channel], kFineSteps);
      const std::uint32_t coarse = (std::max(whole, 255U) - 255 + kFineSteps - 1) / kFineSteps;
      part.argb = part.argb << 8 | (fine ? whole - coarse * kFineSteps : coarse);
    }
    return part;
  });
}

void join_light(const Pixels& fine, Pixels& result) {
  constexpr float kStep = 1.0F / kFineSteps;
  const Premultiplied* rest = fine.all().data();
  for (Premultiplied& pixel : result.all()) {
    const Premultiplied detail = *rest++;
    if (pixel.argb == 0) continue;
    pixel = Levels{true}.from_premultiplied(channels_of(pixel) +
                                            channels_of(detail) * Channels{kStep, kStep, kStep, 0});
  }
}

}  // namespace trapeze::svg::filters
