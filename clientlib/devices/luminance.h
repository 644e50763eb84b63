#pragma once

#include <trapeze/image.h>

namespace trapeze {

/// By the weights of Rec. 709, on the stored levels. Premultiplied ones give it on black.
constexpr std::uint8_t luminance_of(int red, int green, int blue) {
  return static_cast<std::uint8_t>((2125 * red + 7154 * green + 721 * blue + 5000) / 10000);
}

/// That of each pixel, as an image in a8.
inline Image luminance_of(const Image& image) {
  Image alphas(image.size(), Format::a8);
  std::byte* alpha = alphas.mutable_view().data;
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) {
      const Premultiplied pixel = image.pixel(x, y);
      *alpha++ = std::byte{luminance_of(pixel.red(), pixel.green(), pixel.blue())};
    }
  }
  return alphas;
}

}  // namespace trapeze
