#include <trapeze/palette.h>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace trapeze {

Palette::Palette(std::vector<Color> colors) : colors_(std::move(colors)) {
  if (colors_.empty() || colors_.size() > 256)
    throw Error(fmt::format("a palette has from 1 to 256 colours, not {}", colors_.size()));
}

std::uint8_t Palette::nearest(Premultiplied pixel) const {
  const auto distance = [pixel](Color color) {
    const auto square = [](int difference) { return difference * difference; };
    const Premultiplied entry = premultiply(color);
    return square(entry.red() - pixel.red()) + square(entry.green() - pixel.green()) +
           square(entry.blue() - pixel.blue()) + square(entry.alpha() - pixel.alpha());
  };
  return static_cast<std::uint8_t>(std::ranges::min_element(colors_, {}, distance) -
                                   colors_.begin());
}

Pixmap<std::uint8_t> Palette::quantize(const Pixmap<Premultiplied>& pixels) const {
  return pixels.mapped([this](Premultiplied pixel) { return nearest(pixel); });
}

Pixmap<Premultiplied> Palette::expand(const Pixmap<std::uint8_t>& indices) const {
  return indices.mapped([this](std::uint8_t index) {
    if (index < colors_.size()) return premultiply(colors_[index]);
    throw Error(fmt::format("a palette of {} colours has no index {}", colors_.size(), index));
  });
}

}  // namespace trapeze
