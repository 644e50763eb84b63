#include "tones.h"

#include <algorithm>

namespace trapeze {

std::vector<std::uint8_t> grey_levels(const Image& image) {
  const auto [width, height] = image.size();
  std::vector<std::uint8_t> levels;
  levels.reserve(static_cast<std::size_t>(width) * height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const Premultiplied pixel = image.pixel(x, y);
      const int luma =
          (2126 * pixel.red() + 7152 * pixel.green() + 722 * pixel.blue() + 5000) / 10000;
      levels.push_back(static_cast<std::uint8_t>(std::min(255, luma + 255 - pixel.alpha())));
    }
  }
  return levels;
}

// Floyd and Steinberg's error diffusion. Rows run each way in turn, so that errors do not drift.
void dither(std::span<std::uint8_t> levels, int width) {
  // In sixteenths of a level, with a spare column at either end.
  std::vector<int> here(width + 2);
  std::vector<int> below(width + 2);
  for (int step = 1; !levels.empty(); levels = levels.subspan(width), step = -step) {
    for (int x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
      // Paper and solid ink take no error, so line art stays free of specks.
      if (levels[x] == 0 || levels[x] == 255) continue;
      const int column = x + 1;
      const int wanted = 16 * levels[x] + here[column];
      levels[x] = wanted < 16 * 128 ? 0 : 255;
      const int error = wanted - 16 * levels[x];
      const int behind = error * 3 / 16;
      const int under = error * 5 / 16;
      const int ahead = error / 16;
      below[column - step] += behind;
      below[column] += under;
      below[column + step] += ahead;
      here[column + step] += error - behind - under - ahead;
    }
    here.swap(below);
    std::ranges::fill(below, 0);
  }
}

}  // namespace trapeze
