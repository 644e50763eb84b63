#include "clientlib/sheet.h"

namespace trapeze::test {
namespace {

class Mipmap : public Sheet {
 protected:
  /// One column in seven is black, and the rest are white.
  Surface stripes(Size size) const {
    Image image(size);
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x)
        image.set_pixel(x, y, {x % 7 == 0 ? 0xFF000000 : 0xFFFFFFFF});
    }
    return {surface.device(), image};
  }

  Image drawn(const Source& source) {
    canvas.clear();
    canvas.set_source(source);
    canvas.paint();
    return surface.read();
  }
};

TEST_F(Mipmap, FineStripesShrinkToTheirMeanAtAnyScale) {
  for (const int width : {1001, 3584, 32767}) {
    const Image image = drawn(Source(stripes({width, 3}))
                                  .extended(Extend::repeat)
                                  .with_quality(Quality::mipmap)
                                  .transformed(Transform::scaling(32.0 / width, 1)));
    for (int x = 1; x < 31; ++x)
      EXPECT_NEAR(image.pixel(x, 9).red(), 255 * 6 / 7.0, 3) << width << ", " << x;
  }
}

TEST_F(Mipmap, ItIsBestWhereLittleShrinks) {
  const Source half =
      Source(stripes({64, 64})).transformed(Transform::rotation(20) * Transform::scaling(0.5, 0.5));
  EXPECT_TRUE(drawn(half.with_quality(Quality::mipmap)) == drawn(half.with_quality(Quality::best)));
}

TEST_F(Mipmap, TheCanvasMayAskForItInPlaceOfTheSource) {
  const Source small = Source(stripes({700, 700})).transformed(Transform::scaling(0.04, 0.04));
  const Image expected = drawn(small.with_quality(Quality::mipmap));
  EXPECT_FALSE(drawn(small) == expected);
  canvas.set_quality(Quality::mipmap);
  EXPECT_TRUE(drawn(small) == expected);
}

TEST_F(Mipmap, ADeviceRefusesIt) {
  const Surface image = stripes({4, 4});
  EXPECT_THROW(
      surface.device()->composite({.target = surface.id(),
                                   .area = Box::of(kSize),
                                   .source = {SurfaceContent{image.id(), Quality::mipmap}}}),
      Error);
}

}  // namespace
}  // namespace trapeze::test
