// Well-typed requests with extreme values, in every combination that the dice find.

#include "compositor/easel.h"
#include "reference/dice.h"

#include <trapeze/limits.h>

#include <cmath>
#include <vector>

namespace trapeze {
namespace {

/// The box around the pixels in which two images differ.
Box differences(const Image& a, const Image& b) {
  Box box;
  for (int y = 0; y < a.size().height; ++y) {
    for (int x = 0; x < a.size().width; ++x) {
      if (a.pixel(x, y) != b.pixel(x, y)) box = hull(box, Box::of({1, 1}, {x, y}));
    }
  }
  return box;
}

bool holds(const Box& outer, const Box& inner) {
  return inner.empty() || outer.contains(inner);
}

class Extremes : public Easel {
 protected:
  double number(double usual) {
    if (!dice.one_in(rarity)) return dice.real(-usual, usual);
    return dice.pick({-1, 1}) *
           dice.pick({0.0, 1.0, 1e-300, 1e-9, 32767.0, 0x1p24, 0x1p29, 1e154, 1.7e308});
  }
  Point point() { return {number(40), number(40)}; }
  Circle circle() { return {point(), std::abs(number(40))}; }
  Offset offset() {
    if (dice.one_in(3 * rarity)) return {limits::kOffset, -limits::kOffset};
    return {dice.between(-9, 20), dice.between(-4, 4)};
  }

  template <typename Enum>
  Enum up_to(Enum last) {
    return static_cast<Enum>(dice.between(0, static_cast<int>(last)));
  }

  Image image() {
    return dice.image({dice.pick({1, 15, 16, 17, 33, 100}), dice.between(1, 7)},
                      dice.one_in(2) ? Format::argb32 : up_to(Format::a16));
  }

  Projection projection() {
    const Transform affine{number(2), number(2), number(2), number(2), number(9), number(9)};
    return dice.pick<Projection>({Transform{},
                                  Transform::translation(dice.between(-9, 9), number(2)),
                                  Transform::scaling(number(3), number(3)),
                                  affine,
                                  {affine, number(0.05), number(0.05), 1}});
  }

  Operand operand() {
    const Filter filter = dice.pick<Filter>({{}, {}, {}, Blur{0.3, 2}, Kernel{{2, 2}, weights}});
    // `best` may take thousands of samples for a pixel.
    const Quality quality = dice.one_in(20) ? Quality::best : up_to(Quality::good);
    const SurfaceContent pixels{upload(image()), quality, filter};
    const auto vertex = [&] { return Vertex{point(), dice.color()}; };
    return {dice.pick<decltype(Operand::content)>(
                {premultiply(dice.color()), pixels, pixels, pixels,
                 LinearGradient{point(), point(), stops}, RadialGradient{circle(), circle(), stops},
                 SweepGradient{point(), number(400), dice.pick({1e-300, 90.0, 360.0}), stops},
                 Shading{{vertex(), vertex(), vertex()}}}),
            projection(), up_to(Extend::reflect), up_to(Extend::reflect)};
  }

  Geometry geometry(Size size) {
    trapezoids.clear();
    glyphs.clear();
    for (int i = dice.between(0, 4); i > 0; --i) {
      auto& [top, bottom, left, right] = trapezoids.emplace_back(dice.trapezoid(size));
      for (Fixed* value : {&top, &bottom, &left.a.x, &left.b.y, &right.a.y, &right.b.x}) {
        if (dice.one_in(rarity)) *value = dice.extreme();
      }
      glyphs.push_back({static_cast<GlyphId>(i), offset()});
      upload(glyphs.back().id, dice.image({19, 5}, dice.pick({Format::a8, Format::argb32})));
    }
    return dice.pick<Geometry>({Everywhere{}, std::span<const Trapezoid>(trapezoids),
                                std::span<const PlacedGlyph>(glyphs)});
  }

  Composite request(Size size) {
    Composite made{.op = dice.pick({Operator::over, Operator::src, up_to(operators().back().op)}),
                   .source = operand(),
                   .geometry = geometry(size),
                   .depth = dice.one_in(2) ? Depth::eight : up_to(Depth::sixteen),
                   .stripes = dice.one_in(5) ? up_to(Stripes::vertical_bgr) : Stripes::none,
                   .component_alpha = dice.one_in(6),
                   .linear_light = dice.one_in(6),
                   .mask_blends = dice.one_in(3)};
    if (dice.one_in(3)) made.mask = operand();
    if (dice.one_in(4)) made.clip = ClipMask{upload(image()), offset()};
    if (dice.one_in(3 * rarity)) made.geometry_offset = {dice.extreme(), dice.coordinate(1)};
    return made;
  }

  reference::Dice dice{1};
  int rarity = 1;  ///< One value in this many is extreme.
  std::vector<Stop> stops{{0, dice.color()}, {0.5, dice.color()}, {0.5, {}}, {1, dice.color()}};
  std::vector<double> weights{60, -60, 0.25, 0.75};
  std::vector<Trapezoid> trapezoids;
  std::vector<PlacedGlyph> glyphs;
};
TRAPEZE_ON_EVERY_TARGET(Extremes);

TEST_P(Extremes, AnyPartOfAnAreaGetsTheScalarBytesAndNoOtherPixelChanges) {
  for (int round = 0; round < 1000; ++round) {
    rarity = dice.pick({2, 8, 100});
    const Image dest = image();
    const auto [width, height] = dest.size();
    Composite drawing = request(dest.size());
    const Image whole = draw_scalar(dest, drawing);

    const Box area{dice.between(-1, width / 2), dice.between(-1, height / 2),
                   dice.between(width / 2, width) + 1, dice.between(height / 2, height) + 1};
    drawing.area = area;
    const Image part = draw(dest, drawing);
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        const Image& expected = area.contains(Box::of({1, 1}, {x, y})) ? whole : dest;
        ASSERT_EQ(part.pixel(x, y), expected.pixel(x, y)) << round << ": " << x << ", " << y;
      }
    }
  }
}

TEST_P(Extremes, NoPixelChangesOutsideTheReach) {
  int narrowed = 0;
  for (int round = 0; round < 1000; ++round) {
    rarity = dice.pick({2, 8, 100});
    const Image before = dice.image({40, 12});
    Composite drawing = request(before.size());
    drawing.target = upload(before);
    drawing.area = Box::of(before.size());
    const Box reach = context.reach(drawing);
    narrowed += static_cast<int>(reach != drawing.area);
    context.composite(drawing);
    ASSERT_TRUE(holds(reach, differences(before, download(drawing.target)))) << round;
  }
  EXPECT_GT(narrowed, 250);
}

// The back end skips what an image does not reach, except with an operator such as `src`.
TEST_P(Extremes, AnOperandIsTransparentOutsideItsReach) {
  const Image blank({40, 24}, Format::argb32);
  const SurfaceId target = upload(blank);
  for (int round = 0; round < 1000; ++round) {
    rarity = dice.pick({8, 100});
    Composite drawing{.target = target, .area = Box::of(blank.size()), .source = operand()};
    drawing.source.extend_x = drawing.source.extend_y = Extend::none;
    const Box reach = context.reach(drawing);
    drawing.op = Operator::src;
    ASSERT_TRUE(holds(reach, differences(blank, draw(blank, drawing)))) << round;
  }
}

}  // namespace
}  // namespace trapeze
