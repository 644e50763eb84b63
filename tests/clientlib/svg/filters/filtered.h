#pragma once

#include "clientlib/svg/render.h"

#include <gmock/gmock.h>

namespace trapeze::test {

/// A square from 10 to 30 that uses the filter `f`.
inline std::string square(const std::string& attributes = "fill='#f00'") {
  return "<rect x='10' y='10' width='20' height='20' filter='url(#f)' " + attributes + "/>";
}

/// The filter `f`, which spans the page and works in `space`.
inline std::string filter(const std::string& primitives, const std::string& space = "sRGB") {
  return "<filter id='f' filterUnits='userSpaceOnUse' x='0' y='0' width='40' height='40' "
         "color-interpolation-filters='" +
         space + "'>" + primitives + "</filter>";
}

/// The box around the pixels that are not transparent.
inline Box ink(const Image& image) {
  Box box;
  for (int i = 0; i < image.size().width * image.size().height; ++i) {
    const Offset at{i % image.size().width, i / image.size().width};
    if (image.pixel(at.x, at.y).alpha() > 0) box = hull(box, Box::of({1, 1}, at));
  }
  return box;
}

/// Matches a pixel whose premultiplied channels are each within `levels` of these.
inline auto is_near(double red, double green, double blue, double alpha, double levels = 1) {
  const auto channels = [](Premultiplied pixel) {
    return std::vector<double>{1.0 * pixel.red(), 1.0 * pixel.green(), 1.0 * pixel.blue(),
                               1.0 * pixel.alpha()};
  };
  return testing::ResultOf(channels, testing::Pointwise(testing::DoubleNear(levels),
                                                        std::vector{red, green, blue, alpha}));
}

}  // namespace trapeze::test
