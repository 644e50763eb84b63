#pragma once

#include <trapeze/image.h>

namespace trapeze::svg::filters {

/// A box of the grid's pixels, in the application's memory.
class Pixels {
 public:
  /// Transparent ones.
  explicit Pixels(const Box& box) : Pixels(Image(box.size()), box.origin()) {}
  /// Those of an argb32 image that lies at `origin`.
  Pixels(Image image, Offset origin)
      : image_(std::move(image)), box_(Box::of(image_.size(), origin)) {}

  const Box& box() const { return box_; }
  const Image& image() const { return image_; }

  /// Row by row.
  std::span<Premultiplied> all() {
    return {reinterpret_cast<Premultiplied*>(image_.mutable_view().data), count()};
  }
  std::span<const Premultiplied> all() const {
    return {reinterpret_cast<const Premultiplied*>(image_.bytes().data()), count()};
  }

  /// The pixel at a position inside the box. The rest of its row follows it.
  Premultiplied& at(int x, int y) { return all()[index(x, y)]; }
  const Premultiplied& at(int x, int y) const { return all()[index(x, y)]; }

 private:
  std::size_t count() const { return image_.bytes().size() / sizeof(Premultiplied); }
  std::size_t index(int x, int y) const {
    return static_cast<std::size_t>(y - box_.top) * box_.width() + (x - box_.left);
  }

  Image image_;
  Box box_;
};

/// Replaces each pixel by what `change` makes of it. Drawings are mostly runs of one colour, and a
/// run is changed once.
template <typename Change>
void change_each(Pixels& pixels, const Change& change) {
  Premultiplied from;
  Premultiplied to = change(from);
  for (Premultiplied& pixel : pixels.all()) {
    if (pixel != from) to = change(from = pixel);
    pixel = to;
  }
}

/// Red, green, blue and alpha in one register. Each lane rounds as a lone float does.
using Channels [[gnu::vector_size(16)]] = float;

/// As levels from 0 to 255.
inline Channels channels_of(Premultiplied pixel) {
  using Integers [[gnu::vector_size(16)]] = int;
  return __builtin_convertvector(
      (Integers{pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()}), Channels);
}

/// The nearest levels from 0 to 255. NaN gives 0.
inline Color color_of(Channels levels) {
  using Integers [[gnu::vector_size(16)]] = int;
  levels = levels > 0 ? levels : 0;
  const Integers whole = __builtin_convertvector((levels < 255 ? levels : 255) + 0.5F, Integers);
  return {static_cast<std::uint8_t>(whole[0]), static_cast<std::uint8_t>(whole[1]),
          static_cast<std::uint8_t>(whole[2]), static_cast<std::uint8_t>(whole[3])};
}

/// The pixel with channels that are premultiplied already. None is left above alpha.
inline Premultiplied pixel_of(Color levels) {
  const auto under = [&](std::uint8_t level) -> std::uint32_t {
    return std::min(level, levels.alpha);
  };
  return {under(levels.alpha) << 24 | under(levels.red) << 16 | under(levels.green) << 8 |
          under(levels.blue)};
}

}  // namespace trapeze::svg::filters
