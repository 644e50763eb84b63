#include <trapeze/image_file.h>

#include <gtest/gtest.h>

namespace trapeze {
namespace {

constexpr int kSide = 61;

/// A square of one colour, saved and read again.
Image saved(Color color, Tones tones) {
  Image image({kSide, kSide});
  for (int i = 0; i < kSide * kSide; ++i) image.set_pixel(i % kSide, i / kSide, premultiply(color));
  return decode_image(encode_png(image, tones));
}

TEST(Tones, GreyIsTheLumaOnWhitePaper) {
  EXPECT_EQ(saved(Color::rgb(0xFF0000), Tones::gray).pixel(3, 3).argb, 0xFF363636);
  EXPECT_EQ(saved(Color::rgb(0x00FF00), Tones::gray).pixel(3, 3).argb, 0xFFB6B6B6);
  EXPECT_EQ(saved({0, 0, 0, 64}, Tones::gray).pixel(3, 3).argb, 0xFFBFBFBF);
  EXPECT_EQ(saved(Color::transparent(), Tones::gray).pixel(3, 3).argb, 0xFFFFFFFF);
}

TEST(Tones, OneBitKeepsTheMeanOfEveryGrey) {
  for (std::uint32_t level = 0; level <= 255; level += 15) {
    const Image image = saved(Color::rgb(level * 0x010101), Tones::one_bit);
    double sum = 0;
    for (int i = 0; i < kSide * kSide; ++i) {
      const Premultiplied pixel = image.pixel(i % kSide, i / kSide);
      ASSERT_TRUE(pixel.argb == 0xFF000000 || pixel.argb == 0xFFFFFFFF);
      sum += pixel.red();
    }
    EXPECT_NEAR(sum / (kSide * kSide), level, level % 255 == 0 ? 0 : 2.5);
  }
}

}  // namespace
}  // namespace trapeze
