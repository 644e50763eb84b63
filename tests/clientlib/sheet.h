#pragma once

#include <trapeze/trapeze.h>

#include <gmock/gmock.h>

namespace trapeze::test {

inline constexpr Color kRed = Color::rgb(0xFF0000);
inline constexpr Color kGreen = Color::rgb(0x00FF00);
inline constexpr Color kBlue = Color::rgb(0x0000FF);
inline constexpr Color kWhite = Color::rgb(0xFFFFFF);

inline Path rect(double x, double y, double width, double height) {
  return Path().add_rect({x, y, width, height});
}

/// A small surface in memory, and a canvas on it.
class Sheet : public testing::Test {
 protected:
  static constexpr Size kSize{32, 32};

  Premultiplied at(int x, int y) const { return surface.read().pixel(x, y); }

  /// The box around the pixels that are not transparent.
  Box ink() const {
    const Image image = surface.read();
    Box box;
    for (int y = 0; y < kSize.height; ++y) {
      for (int x = 0; x < kSize.width; ++x) {
        if (image.pixel(x, y).alpha() > 0) box = hull(box, Box::of({1, 1}, {x, y}));
      }
    }
    return box;
  }

  Surface surface{memory_device(), kSize};
  Canvas canvas{surface};
};

}  // namespace trapeze::test
