// That the affected area is tight. `extremes_test.cpp` shows that it leaves nothing out.

#include "compositor/easel.h"

#include <trapeze/error.h>

#include <vector>

namespace trapeze {
namespace {

constexpr Box kWhole{0, 0, 100, 80};

FixedPoint at(double x, double y) {
  return {Fixed::nearest(x), Fixed::nearest(y)};
}

Trapezoid rectangle(double left, double top, double right, double bottom) {
  return {Fixed::nearest(top),
          Fixed::nearest(bottom),
          {at(left, 0), at(left, 1)},
          {at(right, 0), at(right, 1)}};
}

class AffectedArea : public Easel {
 protected:
  Box affected(Composite request) {
    request.target = target;
    request.area = {-5, -5, 500, 500};
    return damage_of(request);
  }
  Operand sprite(const Filter& filter = {}) {
    return {SurfaceContent{upload(Image({8, 6}, Format::argb32)), Quality::good, filter},
            Transform::translation(-30, -20)};
  }

  SurfaceId target = upload(Image(kWhole.size(), Format::argb32));
  std::vector<Trapezoid> box{rectangle(10, 20, 30, 40)};
};
TRAPEZE_ON_BOTH_BACK_ENDS(AffectedArea);

TEST_P(AffectedArea, OfTrapezoidsIsThePixelsThatTheyTouch) {
  EXPECT_EQ(affected({.geometry = box}), (Box{10, 20, 30, 40}));
  EXPECT_EQ(affected({.geometry = box, .geometry_offset = at(0.5, -25)}), (Box{10, 0, 31, 15}));
  EXPECT_EQ(affected({.geometry = box, .geometry_offset = at(200, 0)}), Box{});
  EXPECT_EQ(affected({.geometry = std::span<const Trapezoid>()}), Box{});

  // The lines' own points lie far beyond its top and bottom.
  const std::vector<Trapezoid> slice{
      {Fixed::whole(10), Fixed::whole(12), {at(50, 0), at(-50, 100)}, {at(50, 0), at(150, 100)}}};
  EXPECT_EQ(affected({.geometry = slice}), (Box{38, 10, 62, 12}));
}

TEST_P(AffectedArea, OfAKeptShapeGrowsWithIt) {
  context.extend_shape(ShapeId{1}, box);
  EXPECT_EQ(affected({.geometry = ShapeId{1}, .geometry_offset = at(3, 4)}), (Box{13, 24, 33, 44}));
  context.extend_shape(ShapeId{1}, std::vector{rectangle(50, 5, 60.25, 6)});
  EXPECT_EQ(affected({.geometry = ShapeId{1}}), (Box{10, 5, 61, 40}));
}

TEST_P(AffectedArea, OfStripesIsAPixelWiderAlongThem) {
  EXPECT_EQ(affected({.geometry = box, .stripes = Stripes::bgr}), (Box{9, 20, 31, 40}));
  EXPECT_EQ(affected({.geometry = box, .stripes = Stripes::vertical_rgb}), (Box{10, 19, 30, 41}));
}

TEST_P(AffectedArea, OfGlyphsHoldsThoseOnTheTarget) {
  context.write_glyph(GlyphId{1}, Image({5, 7}, Format::a8).view());
  const std::vector<PlacedGlyph> run{
      {GlyphId{1}, {10, 10}}, {GlyphId{1}, {20, 12}}, {GlyphId{1}, {900, 0}}};
  EXPECT_EQ(affected({.geometry = run}), (Box{10, 10, 25, 19}));
}

TEST_P(AffectedArea, OfAnImageIsItsPixelsAndTheSpreadOfItsFilter) {
  EXPECT_EQ(affected({.source = sprite()}), (Box{30, 20, 38, 26}));
  EXPECT_EQ(affected({.mask = sprite()}), (Box{30, 20, 38, 26}));
  const std::vector<double> weights(15, 1.0 / 15);
  EXPECT_EQ(affected({.source = sprite(Kernel{{5, 3}, weights})}), (Box{28, 19, 40, 27}));

  Operand band = sprite();
  band.extend_x = Extend::repeat;
  EXPECT_EQ(affected({.source = band}), (Box{0, 20, 100, 26}));
}

TEST_P(AffectedArea, OfAnOperatorThatClearsIsTheWholeClipUnlessCoverageBlends) {
  EXPECT_EQ(affected({.op = Operator::in, .source = sprite(), .geometry = box}), kWhole);
  EXPECT_EQ(
      affected({.op = Operator::src, .source = sprite(), .geometry = box, .mask_blends = true}),
      (Box{10, 20, 30, 40}));
  const ClipMask clip{upload(Image({9, 9}, Format::a8)), {95, 1}};
  EXPECT_EQ(affected({.op = Operator::in, .clip = clip}), (Box{95, 1, 100, 10}));
}

TEST_P(AffectedArea, OfABadRequestIsItsError) {
  EXPECT_THROW(affected({.geometry = ShapeId{7}}), Error);
}

}  // namespace
}  // namespace trapeze
