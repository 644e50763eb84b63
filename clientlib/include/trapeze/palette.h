#pragma once

#include <trapeze/api.h>
#include <trapeze/pixmap.h>

#include <cstdint>
#include <span>
#include <vector>

namespace trapeze {

/// The colours that the bytes of an indexed pixmap stand for.
class TRAPEZE_API Palette {
 public:
  /// Throws an `Error` unless there are from 1 to 256.
  explicit Palette(std::vector<Color> colors);

  std::span<const Color> colors() const { return colors_; }

  /// The index of the colour nearest to `pixel`, by the squares of the differences of their
  /// premultiplied channels. The first wins a tie.
  std::uint8_t nearest(Premultiplied pixel) const;
  /// The nearest index for each pixel.
  Pixmap<std::uint8_t> quantize(const Pixmap<Premultiplied>& pixels) const;
  /// The colour of each index. Throws an `Error` for one that it lacks.
  Pixmap<Premultiplied> expand(const Pixmap<std::uint8_t>& indices) const;

 private:
  std::vector<Color> colors_;
};

}  // namespace trapeze
