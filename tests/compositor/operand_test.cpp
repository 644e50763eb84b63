#include "compositor/easel.h"
#include "reference/dice.h"
#include "reference/sampling.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace trapeze {
namespace {

using reference::Dice;

constexpr Size kStrip{40, 9};

class Operands : public Easel {
 protected:
  Image render(const Operand& operand) {
    return draw(Image(kStrip), {.op = Operator::src, .source = operand});
  }

  /// Against the real-valued definition, and against the scalar target to the bit.
  void expect_within(double levels, double slack, const Operand& operand,
                     const Image* image = nullptr) {
    const Image actual = render(operand);
    for (int y = 0; y < kStrip.height; ++y) {
      for (int x = 0; x < kStrip.width; ++x) {
        const reference::Real pixel = reference::to_real(actual.pixel(x, y));
        const Point center{x + 0.5, y + 0.5};
        if (reference::distance(pixel, reference::sample(operand, center, image)) <= levels)
          continue;
        ASSERT_LE(reference::sampling_error(pixel, operand, center, slack, image), levels)
            << x << ", " << y;
      }
    }
    EXPECT_EQ(draw_scalar(Image(kStrip), {.op = Operator::src, .source = operand}), actual);
  }

  std::vector<Stop> random_stops() {
    std::vector<Stop> stops(dice.pick({1, 2, 2, 3, 5, 9, 17, 40}));
    for (Stop& stop : stops)
      stop = {dice.one_in(3) ? dice.between(0, 4) / 4.0 : dice.real(0, 1), dice.color()};
    if (dice.one_in(4)) {
      for (auto& [offset, color] : stops) color.red = color.green = color.blue;
    }
    std::ranges::stable_sort(stops, {}, &Stop::offset);
    return stops;
  }

  Extend extend() {
    return dice.pick({Extend::none, Extend::pad, Extend::repeat, Extend::reflect});
  }

  /// One in four has perspective.
  Projection transform() {
    const Transform affine = Transform::translation(dice.real(-9, 9), dice.real(-9, 9)) *
                             Transform::rotation(dice.real(0, 360)) *
                             Transform::scaling(dice.real(0.2, 2), dice.real(-2, -0.2));
    if (!dice.one_in(4)) return affine;
    return {affine, dice.real(-0.02, 0.05), dice.real(-0.02, 0.05), 1};
  }

  Dice dice{1};
};
TRAPEZE_ON_EVERY_TARGET(Operands);

TEST_P(Operands, LinearGradientsFollowTheirFormula) {
  for (int round = 0; round < 150 && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const std::vector<Stop> stops = random_stops();
    expect_within(
        1.5, 0.01,
        {LinearGradient{dice.point(-20, 20), dice.point(-20, 20), stops}, transform(), extend()});
  }
}

TEST_P(Operands, RadialGradientsFollowTheirFormula) {
  for (int round = 0; round < 300 && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const std::vector<Stop> stops = random_stops();
    const double size = dice.pick({0.7, 20.0, 20.0});
    const Circle start{dice.point(-size, size), dice.one_in(3) ? 0 : dice.real(0, size)};
    Circle end{dice.one_in(3) ? start.center : dice.point(-size, size), dice.real(0, 2 * size)};
    if (round % 10 == 0 && end.center != start.center) end.radius = start.radius;
    expect_within(1.5, 0.02, {RadialGradient{start, end, stops}, transform(), extend()});
  }
}

TEST_P(Operands, SweepGradientsFollowTheirFormula) {
  for (int round = 0; round < 100 && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const std::vector<Stop> stops = random_stops();
    const SweepGradient gradient{dice.point(-9, 9), dice.real(-400, 400),
                                 dice.pick({360.0, 90.0, 11.25}), stops};
    expect_within(1.5, 0.03, {gradient, transform(), extend()});
  }
}

// A long run that is all of one colour is mixed only once.
TEST_P(Operands, ALongRunOfAGradientIsTheSameAsItsShortParts) {
  constexpr Size kWide{480, 3};
  for (int round = 0; round < 150; ++round) {
    const std::vector<Stop> stops = random_stops();
    const Point at{dice.real(-100, 600), dice.real(-90, 90)};
    const double radius = dice.pick({dice.real(0, 3), dice.real(0, 300), std::abs(at.y)});
    const Point reach = dice.one_in(5) ? Point{0, radius} : dice.point(-radius, radius);
    Operand gradient{
        LinearGradient{at, at + reach, stops}, {}, dice.one_in(4) ? extend() : Extend::pad};
    if (dice.one_in(2))
      gradient.content =
          RadialGradient{{at + reach * dice.pick({0.0, 0.7}), 0}, {at, radius}, stops};
    const SurfaceId in_parts = upload(Image(kWide));
    for (int x = 0; x < kWide.width; x += 48)
      context.composite({in_parts, Operator::over, {x, 0, x + 48, kWide.height}, gradient});
    ASSERT_EQ(draw(Image(kWide), {.source = gradient}), download(in_parts)) << round;
  }
}

// Lanes hold a slope of exactly 1 in a way of their own.
TEST_P(Operands, ASweepIsExactOnItsDiagonalsAndAxes) {
  std::vector<Stop> stops;
  // Each step lies on an eighth of the turn, where a unit more or less changes the colour.
  for (int eighth = 0; eighth < 8; ++eighth) {
    const Color color = dice.color();
    stops.insert(stops.end(), {{eighth / 8.0, color}, {(eighth + 1) / 8.0, color}});
  }
  const Composite request{.op = Operator::src,
                          .source = {SweepGradient{{20.5, 20.5}, 0, 360, stops}}};
  EXPECT_EQ(draw(Image({41, 41}), request), draw_scalar(Image({41, 41}), request));
}

TEST_P(Operands, AMovedImageWrapsAtItsSidesInRunsAndInQuads) {
  for (int round = 0; round < 200; ++round) {
    const Image image = dice.image({dice.pick({4, 5, 8, 9, 16, 17, 70}), dice.between(1, 5)});
    const Operand moved{SurfaceContent{upload(image), dice.pick({Quality::fast, Quality::good})},
                        Transform::translation(dice.real(-60, 60), dice.real(-9, 9)),
                        dice.pick({Extend::none, Extend::repeat}), extend()};
    const Composite request{.area = {dice.between(0, 9), 0, dice.between(10, 90), 4},
                            .source = moved};
    ASSERT_EQ(draw(Image({90, 4}), request), draw_scalar(Image({90, 4}), request)) << round;
  }
}

TEST_P(Operands, AnEnlargedImageIsTheSameInRunsInQuadsAndAtItsSides) {
  for (int round = 0; round < 300; ++round) {
    const Image image = dice.image({dice.between(1, 70), dice.between(1, 5)});
    const double across = dice.pick({0.5, 2.0 / 3, 6.0 / 7, 1.0, dice.real(0.05, 1.1)});
    const Operand enlarged{SurfaceContent{upload(image)},
                           Transform::translation(dice.real(-9, 9), dice.real(-2, 2)) *
                               Transform::scaling(across, dice.real(0.2, 2)),
                           dice.pick({Extend::none, Extend::pad}),
                           dice.pick({Extend::none, Extend::pad})};
    const Composite request{.area = {dice.between(0, 9), 0, dice.between(10, 120), 6},
                            .source = enlarged};
    ASSERT_EQ(draw(Image({120, 6}), request), draw_scalar(Image({120, 6}), request)) << round;
  }
}

TEST_P(Operands, AColorOfEveryAlphaRoundsToNearestOverEveryLevel) {
  Image levels({256, 1});
  for (std::uint32_t x = 0; x < 256; ++x)
    levels.set_pixel(static_cast<int>(x), 0, {x * 0x01010101});
  for (std::uint32_t alpha = 0; alpha < 256; ++alpha) {
    const Image drawn = draw(levels, {.source = {Premultiplied{alpha * 0x01010101}}});
    for (std::uint32_t x = 0; x < 256; ++x) {
      ASSERT_EQ(drawn.pixel(static_cast<int>(x), 0).argb,
                (alpha + (x * (255 - alpha) + 127) / 255) * 0x01010101);
    }
  }
}

TEST_P(Operands, AShadingIsThePlaneThroughItsVertices) {
  for (int round = 0; round < 60 && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    Shading shading;
    for (Vertex& vertex : shading.vertices) vertex = {dice.point(-20, 20), dice.color()};
    expect_within(0.51, 0.001, {shading, transform()});
  }
}

TEST_P(Operands, NothingShowsBehindTheEye) {
  const Image image = dice.image({4, 4}, Format::xrgb32);
  const std::vector<Stop> stops{{0, Color::rgb(0xFF0000)}, {1, Color::rgb(0x0000FF)}};
  const Projection ground({}, -0.05, 0, 1);
  expect_within(2, 0.001, {SurfaceContent{upload(image)}, ground, Extend::repeat, Extend::pad},
                &image);
  expect_within(1.5, 0.001, {LinearGradient{{}, {50, 0}, stops}, ground, Extend::pad});
  EXPECT_EQ(render({LinearGradient{{}, {50, 0}, stops}, ground, Extend::pad}).pixel(20, 3).argb,
            0U);
}

TEST_P(Operands, PerspectiveHoldsAlongOneAxisWhenTheOtherOverflows) {
  const SurfaceContent image{upload(dice.image({20, 20}))};
  const Image dest = dice.image({35, 14});
  for (const Transform& numerator :
       {Transform{1.7e308, 0, 0, 0.9, 0, 4}, Transform{0.9, 0, 0, 1.7e308, 4, 0}}) {
    const Composite request{
        .source = {image, Projection(numerator, -0.007, 0.02, 1), Extend::pad, Extend::pad}};
    EXPECT_EQ(draw(dest, request), draw_scalar(dest, request));
  }
}

TEST(Projection, TakesARectangleOntoAQuadrilateralAndBack) {
  const std::array<Point, 4> from{{{1, 2}, {5, 2}, {5, 10}, {1, 10}}};
  const std::array<Point, 4> to{{{20, 5}, {40, 9}, {70, 50}, {3, 44}}};
  const Projection map = *Projection::onto({1, 2, 4, 8}, to[0], to[1], to[2], to[3]);
  for (int i = 0; i < 4; ++i) {
    const Point there = map(from[i]) - to[i];
    const Point back = (*map.inverse())(to[i]) - from[i];
    EXPECT_LT(dot(there, there) + dot(back, back), 1e-20);
    EXPECT_GT(map.inverse()->w(to[i]), 0);
  }
  EXPECT_FALSE(Projection::onto({0, 0, 1, 1}, {}, {1, 1}, {2, 2}, {3, 3}));
}

TEST_P(Operands, CirclesThatTouchFillHalfThePlane) {
  const std::vector<Stop> stops{{0, Color::rgb(0xFF0000)}, {1, Color::rgb(0x0000FF)}};
  expect_within(1.5, 0.02, {RadialGradient{{{8, 4}, 0}, {{20, 4}, 12}, stops}, {}, Extend::pad});
  expect_within(1.5, 0.02, {RadialGradient{{{20, 4}, 12}, {{10, 4}, 2}, stops}, {}, Extend::pad});
}

TEST_P(Operands, AGradientTooSteepForLanesKeepsItsEdge) {
  const std::vector<Stop> stops{{0, Color::rgb(0xFF0000)}, {1, Color::rgb(0x0000FF)}};
  expect_within(0, 0, {LinearGradient{{17, 0}, {17 + 1e-9, 0}, stops}, {}, Extend::pad});
  expect_within(1.5, 0, {RadialGradient{{{3, 3}, 0}, {{3, 3}, 0.01}, stops}, {}, Extend::pad});
}

TEST_P(Operands, DegenerateGradientsHaveTheirStatedColours) {
  const std::vector<Stop> stops{{0, Color::rgb(0xFF0000)}, {1, Color::rgb(0x0000FF)}};
  for (const Extend beyond : {Extend::none, Extend::pad, Extend::repeat, Extend::reflect}) {
    EXPECT_EQ(render({LinearGradient{{3, 3}, {3, 3}, stops}, {}, beyond}).pixel(9, 1).argb,
              0xFF0000FF);
    EXPECT_EQ(render({RadialGradient{{{3, 3}, 5}, {{3, 3}, 5}, stops}, {}, beyond}), Image(kStrip));
  }
}

TEST_P(Operands, ImagesFollowTheirFilters) {
  for (int round = 0; round < 300 && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const Image image = dice.image({dice.between(1, 50), dice.between(1, 9)},
                                   kFormats[round % kFormats.size()].format);
    const auto to_image = dice.pick<Projection>({
        transform(),
        Transform::translation(dice.between(-20, 20), dice.between(-5, 5)),
        Transform::translation(dice.real(-9, 9), dice.real(-3, 3)) *
            Transform::scaling(dice.real(0.1, 3), dice.real(0.1, 3)),
        Transform::translation(1e6, -3e7) * transform().numerator,
    });
    const Quality quality = dice.pick({Quality::fast, Quality::good});
    // Each of two weights is rounded to 1/256, and so is each of two mixes.
    expect_within(quality == Quality::fast ? 1e-9 : 2, 0.001,
                  {SurfaceContent{upload(image), quality}, to_image, extend(), extend()}, &image);
  }
}

TEST_P(Operands, EveryKindMasksByTheAlphaThatItDraws) {
  const std::vector<Stop> stops = {{0, {9, 9, 9, 20}}, {1, {200, 0, 0, 240}}};
  const Image dest = dice.image(kStrip);
  const Shading shading{
      {Vertex{{0, 0}, dice.color()}, {{40, 0}, dice.color()}, {{0, 9}, dice.color()}}};
  for (const auto& content : std::vector<decltype(Operand::content)>{
           premultiply(dice.color()), SurfaceContent{upload(dest)},
           LinearGradient{{}, {9, 9}, stops}, RadialGradient{{}, {{}, 20}, stops},
           SweepGradient{{}, 0, 360, stops}, shading}) {
    Composite request{.source = {premultiply({10, 200, 90, 230})},
                      .mask = Operand{content, transform(), extend()}};
    const Image direct = draw(dest, request);
    request.mask = Operand{SurfaceContent{upload(render(*request.mask))}};
    EXPECT_EQ(direct, draw(dest, request)) << content.index();
  }
}

TEST_P(Operands, ASurfaceMayBeItsOwnSource) {
  const Image before = dice.image(kStrip);
  for (const Projection& to_image :
       std::vector<Projection>{Transform::translation(0, -1), Transform::translation(-3, 2),
                               transform(), transform()}) {
    for (const Box& area : {Box::of(kStrip), Box{5, 2, 30, 7}}) {
      const SurfaceId surface = upload(before);
      context.composite(
          {.target = surface, .area = area, .source = {SurfaceContent{surface}, to_image}});
      EXPECT_EQ(download(surface),
                draw(before, {.area = area, .source = {SurfaceContent{upload(before)}, to_image}}));
    }
  }
}

}  // namespace
}  // namespace trapeze
