#include "share/web/frame_coder.h"

#include <gtest/gtest.h>

#include <random>

namespace trapeze::share {
namespace {

/// As the format's description has it, a pixel at a time.
void apply(std::span<const std::uint32_t> frame, Size& size, std::vector<std::uint32_t>& pixels) {
  if (frame.empty()) return;
  const Size wanted{static_cast<int>(frame[0]), static_cast<int>(frame[1])};
  if (std::exchange(size, wanted) != wanted) pixels.assign(frame[0] * frame[1], 0);
  for (std::size_t next = 6, at = 0; next < frame.size();) {
    const std::uint32_t kind = frame[next] % 4;
    for (std::uint32_t left = frame[next++] / 4; left > 0; --left, ++at) {
      if (kind == FrameCoder::repeated) pixels.at(at) = frame[next];
      if (kind == FrameCoder::above) pixels.at(at) = pixels.at(at - size.width);
      if (kind == FrameCoder::literal) pixels.at(at) = frame[next++];
    }
    if (kind == FrameCoder::repeated) ++next;
  }
}

TEST(FrameCoder, AnySequenceOfPicturesComesThroughExactly) {
  std::mt19937 random(1);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  FrameCoder coder;
  Image picture;
  Size size;
  std::vector<std::uint32_t> pixels;
  for (int frame = 0; frame < 1000; ++frame) {
    if (frame % 20 == 0)
      picture =
          Image({1 + frame / 20, 1 + below(12)}, frame % 40 == 0 ? Format::argb32 : Format::xrgb32);
    const auto [width, height] = picture.size();
    const Box box =
        intersection(Box::of(picture.size()),
                     Box::of({1 + below(width), 1 + below(height)}, {below(width), below(height)}));
    // Few colours make runs of every kind.
    const int colors = 1 + below(3) * below(4);
    for (int y = box.top; y < box.bottom; ++y) {
      for (int x = box.left; x < box.right; ++x) {
        const int pick = (frame % 3 == 0 ? x : below(colors)) + frame % 2;
        if (below(16) > 0)
          picture.set_pixel(x, y,
                            premultiply(Color::rgb(0x123456 * pick).faded(pick == 2 ? 0.5 : 1)));
      }
    }
    apply(coder.encode(picture, box), size, pixels);
    ASSERT_EQ(size, picture.size());
    for (int i = 0; i < width * height; ++i) {
      const auto [red, green, blue, alpha] = unpremultiply(picture.pixel(i % width, i / width));
      ASSERT_EQ(pixels[i], red + (green << 8U) + (blue << 16U) + (std::uint32_t{alpha} << 24U))
          << frame;
    }
  }
}

TEST(FrameCoder, AFlatRowIsOneRunAndAnUnchangedPictureIsNothing) {
  const Image black({1000, 50}, Format::xrgb32);
  FrameCoder coder;
  EXPECT_EQ(coder.encode(black, {}).size(), 6 + 2 + 49);
  EXPECT_TRUE(coder.encode(black, Box::of(black.size())).empty());
}

}  // namespace
}  // namespace trapeze::share
