#include <trapeze/canvas.h>
#include <trapeze/palette.h>
#include <trapeze/pixmap.h>
#include <trapeze/warp.h>

#include <gmock/gmock.h>

#include <climits>
#include <cmath>

#include "reference/dice.h"

namespace trapeze {
namespace {

using reference::Dice;
using testing::ElementsAre;

/// From 1, in reading order.
Pixmap<int> numbered(Size size) {
  return Pixmap<int>::generate(size, [&](int x, int y) { return y * size.width + x + 1; });
}

std::vector<int> list(const Pixmap<int>& pixmap) {
  return {pixmap.values().begin(), pixmap.values().end()};
}

TEST(Pixmap, FlipsTurnsAndShiftsMoveEachValue) {
  const Pixmap<int> map = numbered({3, 2});
  EXPECT_THAT(list(map.flipped(Flip::left_right)), ElementsAre(3, 2, 1, 6, 5, 4));
  EXPECT_THAT(list(map.flipped(Flip::top_bottom)), ElementsAre(4, 5, 6, 1, 2, 3));
  EXPECT_THAT(list(map.rotated(1)), ElementsAre(4, 1, 5, 2, 6, 3));
  EXPECT_EQ(map.rotated(1).size(), (Size{2, 3}));
  EXPECT_EQ(map.rotated(2), map.rotated(1).rotated(1));
  EXPECT_EQ(map.rotated(-1), map.rotated(2).rotated(5));
  EXPECT_THAT(list(map.shifted({1, -1}, 9)), ElementsAre(9, 4, 5, 9, 9, 9));
  EXPECT_THAT(list(map.rolled({-5, 1})), ElementsAre(6, 4, 5, 3, 1, 2));
}

TEST(Pixmap, CroppingPadsWhatLiesOutside) {
  const Pixmap<int> map = numbered({3, 2});
  EXPECT_THAT(list(map.cropped({2, -1, 4, 1}, 9)), ElementsAre(9, 9, 3, 9));
  EXPECT_EQ(map.padded(2, 9).size(), (Size{7, 6}));
  EXPECT_EQ(map.padded(2, 9).padded(-2), map);
  EXPECT_EQ(map.cropped({1, 1, 1, 2}).rolled({1, 1}), Pixmap<int>());
}

TEST(Pixmap, ABlitOntoItselfReadsWhatWasThereBefore) {
  Dice dice(1);
  const Pixmap<int> before = numbered({7, 5});
  for (int round = 0; round < 500; ++round) {
    const Box from = Box::of({dice.between(0, 9), dice.between(0, 9)},
                             {dice.between(-3, 5), dice.between(-3, 5)});
    const Offset to{dice.between(-3, 5), dice.between(-3, 5)};
    Pixmap<int> map = before;
    map.blit(map, from, to);
    ASSERT_EQ(
        map, Pixmap<int>::generate({7, 5}, [&](int x, int y) {
          const Offset read = Offset{x, y} - to + from.origin();
          const int old = before.at(x, y);
          return from.contains(Box::of({1, 1}, read)) ? before.at_or(read.x, read.y, old) : old;
        }));
  }
}

TEST(Pixmap, NothingReachesOutside) {
  Pixmap<int> map = numbered({3, 2});
  EXPECT_THROW(map.at(3, 0), Error);
  EXPECT_THROW(map.row(2), Error);
  EXPECT_THROW(map.blit(map, {INT_MAX, 0}), Error);
  EXPECT_THROW((void)map.padded(-2), Error);
  EXPECT_THROW(Pixmap<int>({32767, 32767}), Error);
  EXPECT_THROW(to_image(Pixmap<Color>()), Error);
}

TEST(Pixmap, IterationVisitsThePixelsOfASharpFillThatEveryMapHas) {
  const Region region = Region::ellipse({9.5, 7}, {14, 8.5});
  const Surface surface(memory_device(), {20, 12}, Format::a8);
  Canvas canvas(surface);
  canvas.set_edges(Edges::sharp);
  canvas.fill(region.path());

  Pixmap<std::uint8_t> alphas({20, 30});
  const Pixmap<int> numbers = numbered({25, 12});
  const auto visit = [](Offset at, std::uint8_t& alpha, int number) {
    EXPECT_EQ(number, 25 * at.y + at.x + 1);
    alpha ^= 255;
  };
  for_each_pixel(region, visit, alphas, numbers);
  EXPECT_TRUE(to_image(alphas.cropped({0, 0, 20, 12})) == surface.read());
  EXPECT_EQ(alphas.at(9, 12), 0);
}

TEST(Pixmap, AnImageComesBackUnchanged) {
  for (const Format format : {Format::argb32, Format::xrgb32, Format::a8, Format::a4}) {
    const Image image = Dice(2).image({5, 3}, format);
    EXPECT_TRUE(to_image(to_pixmap(image), format) == image);
  }
}

TEST(Palette, QuantizingTakesTheNearestColour) {
  const Palette palette({Color::rgb(0), Color::rgb(0xFFFFFF), Color::transparent()});
  EXPECT_EQ(palette.nearest({0xFF7F7F7F}), 0);
  EXPECT_EQ(palette.nearest({0xFF808080}), 1);
  EXPECT_EQ(palette.nearest({0x20202020}), 2);
  const auto indices =
      numbered({4, 4}).mapped([](int number) { return static_cast<std::uint8_t>(number % 3); });
  EXPECT_EQ(palette.quantize(palette.expand(indices)), indices);
  EXPECT_THROW(palette.expand(Pixmap<std::uint8_t>({1, 1}, 3)), Error);
  EXPECT_THROW(Palette({}), Error);
}

TEST(Warp, AnEvenMeshIsAShift) {
  const Pixmap<int> map = numbered({13, 9});
  EXPECT_EQ(warp(map, DisplacementMesh({4, 3})), map);
  EXPECT_EQ(warp(map, DisplacementMesh({4, 3}, {2, -3}), -1), map.shifted({2, -3}, -1));
}

TEST(Warp, ANodeTakesItsPointAlongAndLeavesNoHole) {
  DisplacementMesh mesh({3, 3});
  mesh.at(1, 1) = {4.5, -2.5};
  const auto origins = warp_origins({20, 20}, mesh);
  EXPECT_EQ(origins.at(14, 7), (Point{10, 10}));
  EXPECT_EQ(std::ranges::count(origins.values(), std::optional<Point>()), 0);
}

TEST(Warp, ASmoothStretchMatchesTheCompositor) {
  const Image image = Dice(3).image({16, 8});
  DisplacementMesh mesh({2, 2});
  mesh.at(1, 0) = {16, 0};
  mesh.at(0, 1) = {0, 24};
  mesh.at(1, 1) = {16, 24};
  const Surface surface(memory_device(), image.size());
  Canvas canvas(surface);
  canvas.scale(2, 4);
  canvas.set_source(Source(Surface(surface.device(), image)).extended(Extend::pad));
  canvas.paint();
  EXPECT_TRUE(to_image(warp_smoothly(to_pixmap(image), mesh)) == surface.read());
}

TEST(Warp, ABadMeshIsAnError) {
  EXPECT_THROW(warp_origins({4, 4}, DisplacementMesh({1, 2})), Error);
  EXPECT_THROW(warp_origins({4, 4}, DisplacementMesh({2, 2}, {NAN, 0})), Error);
}

}  // namespace
}  // namespace trapeze
