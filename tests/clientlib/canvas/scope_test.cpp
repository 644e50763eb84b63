#include "clientlib/sheet.h"

#include <stdexcept>

namespace trapeze::test {
namespace {

using Scopes = Sheet;

TEST_F(Scopes, AGuardRestoresTheStateAndDropsOpenGroupsOnAnException) {
  canvas.set_source(kRed);
  const auto fails = [&] {
    const auto guard = canvas.scope();
    canvas.translate(9, 9);
    canvas.clip(rect(0, 0, 1, 1));
    canvas.save();
    canvas.begin_group();
    canvas.set_source(kBlue);
    canvas.paint();
    throw std::logic_error("the component's own");
  };
  EXPECT_THROW(fails(), std::logic_error);
  EXPECT_EQ(ink(), Box{});
  canvas.fill(rect(0, 0, 20, 20));
  EXPECT_EQ(ink(), (Box{0, 0, 20, 20}));
  EXPECT_EQ(at(9, 9), premultiply(kRed));
  EXPECT_THROW(canvas.restore(), Error);
}

TEST_F(Scopes, RestoreCannotReachPastAGuard) {
  canvas.save();
  {
    const auto guard = canvas.scope();
    EXPECT_THROW(canvas.restore(), Error);
  }
  canvas.restore();
}

TEST_F(Scopes, AGroupIsDrawnOnceAtItsOpacityOrNotAtAll) {
  const auto twice = [&] {
    canvas.paint();
    canvas.paint();
  };
  EXPECT_THROW(canvas.group(1,
                            [&] {
                              twice();
                              throw Error("halfway");
                            }),
               Error);
  EXPECT_EQ(ink(), Box{});
  canvas.group(0.2, twice);
  EXPECT_EQ(at(0, 0).alpha(), 51);
}

TEST_F(Scopes, AChildHasItsOwnOriginAndCannotLeaveItsClipOrTouchItsParent) {
  canvas.translate(2, 3);
  canvas.save();
  Canvas child = canvas.child({4, 5, 10, 10});
  child.fill(rect(1, 1, 2, 2));
  EXPECT_EQ(ink(), (Box{7, 9, 9, 11}));

  EXPECT_THROW(child.restore(), Error);
  child.set_transform({});
  child.set_source(kRed);
  child.child({-50, -50, 500, 500}).paint();
  EXPECT_EQ(ink(), (Box{6, 8, 16, 18}));
  child.reset_transform();
  EXPECT_EQ(child.transform(), Transform::translation(6, 8));

  canvas.paint();
  EXPECT_EQ(ink(), Box::of(kSize));
  EXPECT_EQ(at(7, 9), premultiply(Color{}));
}

TEST_F(Scopes, TheCurrentPositionFollowsDrawingAndStaysPutUnderATransform) {
  canvas.set_pen({.width = 2});
  canvas.move_to({4, 4});
  canvas.line_to({10, 4});
  EXPECT_EQ(ink(), (Box{4, 3, 10, 5}));
  canvas.scale(2, 2);
  EXPECT_EQ(canvas.position(), (Point{5, 2}));

  const Text text("Hi", Font("DejaVu Sans", 5));
  canvas.move_to({1, 12});
  canvas.show(text);
  EXPECT_DOUBLE_EQ(canvas.position().x, 1 + text.advance());
  EXPECT_EQ(ink().bottom, 24);
  EXPECT_THROW(canvas.move_to({NAN, 0}), Error);
}

TEST_F(Scopes, ARegionFillsAndClipsItsOwnSamplesUnderAnyTransform) {
  const Region ring = Region::ellipse({8, 8}, {7, 6}) - Region(Rect{6, 6, 9, 3.5});
  canvas.fill(ring);
  const Image filled = surface.read();
  for (const Offset pixel : {Offset{1, 5}, Offset{7, 9}, Offset{13, 5}, Offset{8, 8}}) {
    int inside = 0;
    for (int sample = 0; sample < 255; ++sample) {
      const Offset units{1928 + 3855 * (sample % 17), 2185 + 4369 * (sample / 17)};
      inside +=
          ring.contains(Point{pixel.x + units.x / 65536.0, pixel.y + units.y / 65536.0}) ? 1 : 0;
    }
    EXPECT_EQ(filled.pixel(pixel.x, pixel.y).alpha(), inside);
  }
  canvas.translate(16, 16);
  canvas.clip(ring);
  canvas.paint();
  EXPECT_EQ(ink(), (Box{1, 2, 31, 30}));
  EXPECT_EQ(at(23, 25), filled.pixel(7, 9));
}

TEST(Lengths, AnInchIsTheSameOnEverySurfaceAndAPixelIsNot) {
  const Canvas plain(Surface(memory_device(), {1, 1}));
  const Canvas dense(Surface(memory_device(), {1, 1}, Format::argb32, 2.5));
  for (const Canvas* canvas : {&plain, &dense}) {
    EXPECT_DOUBLE_EQ(canvas->units(25.4_mm), 96);
    EXPECT_DOUBLE_EQ(canvas->units(2_in - 36_pt), 144);
    EXPECT_DOUBLE_EQ(canvas->units(canvas->pixel_size()), canvas->units(1_px));
  }
  EXPECT_DOUBLE_EQ(dense.units(1_in + 5_px), 98);
  EXPECT_DOUBLE_EQ(dense.resolution(), 240);
  EXPECT_EQ(plain.thin_line(), 1_px);
  EXPECT_EQ(dense.thin_line(), 2_px);
}

TEST(Hsb, HasTheUsualCornersAndRestoresEveryColour) {
  EXPECT_EQ(Hsb{.hue = -240}.color(), kGreen);
  EXPECT_EQ((Hsb{30, 1, 1}.color()), (Color{255, 128, 0}));
  EXPECT_EQ((Hsb{240, 0.5, 0.8, 0.2}.color()), (Color{102, 102, 204, 51}));
  EXPECT_THROW(Hsb{.hue = NAN}.color(), Error);
  for (std::uint32_t rgb = 0; rgb < 1 << 24; rgb += 997) {
    ASSERT_EQ(Hsb::of(Color::rgb(rgb)).color(), Color::rgb(rgb));
  }
}

}  // namespace
}  // namespace trapeze::test
