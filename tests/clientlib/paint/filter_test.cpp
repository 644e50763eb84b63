#include "clientlib/metered_device.h"
#include "clientlib/sheet.h"

namespace trapeze::test {
namespace {

constexpr Color grey(std::uint8_t level) {
  return {level, level, level};
}

class Filters : public Sheet {
 protected:
  /// Grey 100, with one pixel of 120 at (8, 8).
  void apply_to_speck(const ImageFilter& filter) {
    canvas.set_source(grey(100));
    canvas.paint();
    canvas.set_source(grey(120));
    canvas.fill(rect(8, 8, 1, 1));
    canvas.apply(filter);
  }
};

TEST_F(Filters, AColorMatrixMixesStraightChannelsAndClampsThem) {
  canvas.set_source(Color{255, 100, 0, 102});
  canvas.paint();
  canvas.apply(
      ImageFilter::color_matrix({0, 1, 0, 0, 0, 2, 0, 0, 0, 0, -1, 0, 0, 1, 0.8, 0, 0, 0, 0, 1}));
  EXPECT_EQ(at(3, 3), premultiply({100, 255, 51}));
  EXPECT_THROW(ImageFilter::color_matrix({NAN}), Error);
}

TEST_F(Filters, DilateAndErodeTakeTheExtremeOfEachWindow) {
  constexpr Size kArea{21, 18};
  const Source noise = Texture::noise(1, Color{200, 0, 0, 30}, kRed).on(surface.device());
  const Surface old = ImageFilter::blur(0)(noise, Box::of(kArea), surface.device());
  const Image before = old.read();
  for (const Offset radius : {Offset{0, 0}, {1, 0}, {2, 5}, {30, 1}}) {
    const auto through = [&](const ImageFilter& filter) {
      return filter(old, Box::of(kArea), surface.device()).read();
    };
    const Image dilated = through(ImageFilter::dilate(radius.x, radius.y));
    const Image eroded = through(ImageFilter::erode(radius.x, radius.y));
    for (int i = 0; i < kArea.width * kArea.height; ++i) {
      const Offset at{i % kArea.width, i / kArea.width};
      std::vector<int> window;
      for (int y = at.y - radius.y; y <= at.y + radius.y; ++y) {
        for (int x = at.x - radius.x; x <= at.x + radius.x; ++x) {
          window.push_back(
              Box::of(kArea).contains(Box::of({1, 1}, {x, y})) ? before.pixel(x, y).red() : 0);
        }
      }
      ASSERT_EQ(dilated.pixel(at.x, at.y).red(), std::ranges::max(window));
      ASSERT_EQ(eroded.pixel(at.x, at.y).red(), std::ranges::min(window));
    }
  }
  EXPECT_THROW(ImageFilter::dilate(-1, 0), Error);
}

TEST_F(Filters, EachHasTheValueOfItsFormula) {
  apply_to_speck(ImageFilter::sharpen(0.5));
  EXPECT_EQ(at(8, 8).red(), 160);
  EXPECT_EQ(at(9, 8).red(), 90);
  EXPECT_EQ(at(0, 0), premultiply(grey(100))) << "the target's edge pixels go on beyond it";

  apply_to_speck(ImageFilter::emboss());
  EXPECT_EQ(at(7, 7).red(), 140);
  EXPECT_EQ(at(9, 9).red(), 60);

  apply_to_speck(ImageFilter::contrast(3));
  EXPECT_EQ(at(8, 8).red(), 105);
  EXPECT_EQ(at(0, 0).red(), 45);

  apply_to_speck(ImageFilter::rotate(90).then(ImageFilter::sharpen(0.5)));
  EXPECT_EQ(at(23, 8).red(), 160);

  canvas.set_source(Color{200, 100, 50});
  canvas.paint();
  canvas.apply(ImageFilter::hue(120));
  EXPECT_EQ(at(3, 3), premultiply({50, 200, 100}));
  EXPECT_THROW(ImageFilter::blur(-1), Error);
  EXPECT_THROW(ImageFilter::hue(NAN), Error);
}

TEST(FilterInPlace, ChangesTheClipAloneAsIfAllWereFilteredAtAnyScale) {
  for (const double sigma : {0.4, 1.0, 2.9}) {
    const Surface surface(memory_device(), {20, 20}, Format::argb32, 2);
    Canvas canvas(surface);
    canvas.set_source(Texture::noise(2, kRed, Color::transparent()));
    canvas.paint();
    const Image before = surface.read();

    Canvas expected(Surface(memory_device(), before));
    expected.clip(rect(10, 12, 14, 16));
    expected.set_operator(Operator::src);
    expected.set_source(Source(expected.target()).extended(Extend::pad).blurred(sigma, sigma));
    expected.paint();

    canvas.child({5, 6, 7, 8}).apply(ImageFilter::blur(sigma));
    EXPECT_EQ(surface.read(), expected.target().read());
    EXPECT_NE(surface.read(), before);
  }
}

TEST_F(Filters, AFilteredTileRepeatsWithoutASeam) {
  const Texture checks = Texture::checks(4, kRed, kBlue);
  canvas.set_source(checks.on(surface.device()).blurred(2, 2));
  canvas.paint();
  const Image expected = surface.read();
  canvas.set_source(kGreen);
  canvas.paint();
  canvas.set_source(ImageFilter::blur(2)(checks, {8, 8}).extended(Extend::repeat));
  canvas.paint();
  EXPECT_EQ(surface.read(), expected);
}

TEST_F(Filters, OneThatReturnsAnotherSizeChangesNothing) {
  const auto shrinks = ImageFilter::on_image([](const Image&) { return Image({1, 1}); });
  EXPECT_THAT([&] { apply_to_speck(shrinks); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("the size that it was given")));
  EXPECT_EQ(at(8, 8).red(), 120);
}

TEST_F(Filters, TheirReachCostsNoMemory) {
  for (const ImageFilter& filter :
       {ImageFilter::dilate(900, 900), ImageFilter::erode(900, 2), ImageFilter::blur(300)}) {
    const auto device = std::make_shared<MeteredDevice>();
    Canvas(Surface(device, kSize)).apply(filter);
    EXPECT_EQ(device->peak_pixels, 2 * kSize.width * kSize.height);
  }
}

// In a chain, a filter is given all of its reach.
TEST_F(Filters, ReadingLessThanTheirReachChangesNoByte) {
  const std::shared_ptr<Device> device = surface.device();
  const ImageFilter nothing([](const Surface& pixels) { return pixels; });
  const Surface tile =
      nothing(Texture::noise(1, Color{200, 0, 0, 30}, kRed).on(device), {0, 0, 7, 5}, device);
  for (const ImageFilter& filter :
       {ImageFilter::dilate(2, 19), ImageFilter::erode(3, 1), ImageFilter::erode(18, 0),
        ImageFilter::blur(1.5), ImageFilter::emboss()}) {
    for (int extends = 0; extends < 16; ++extends) {
      const Source source =
          Source(tile, {1, -1})
              .extended(static_cast<Extend>(extends % 4), static_cast<Extend>(extends / 4));
      for (const Box& box : {Box{1, -1, 8, 4}, {-9, -8, 20, 12}, {3, 1, 5, 2}, {10, 7, 12, 9}}) {
        ASSERT_TRUE(filter(source, box, device).read() ==
                    filter.then(nothing)(source, box, device).read())
            << extends << " " << box.left;
      }
    }
  }
}

}  // namespace
}  // namespace trapeze::test
