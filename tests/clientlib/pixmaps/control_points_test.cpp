#include <trapeze/control_points.h>

#include <gtest/gtest.h>

#include <cmath>

namespace trapeze {
namespace {

constexpr Size kSheet{32, 32};
constexpr Color kRed = Color::rgb(0xFF0000);
constexpr Color kBlue = Color::rgb(0x0000FF);
constexpr Color kBlack = Color::rgb(0);

using Points = std::vector<ControlPoint>;

Image drawn(const std::function<void(Canvas&)>& draw) {
  const Surface surface(memory_device(), kSheet);
  Canvas canvas(surface);
  draw(canvas);
  return surface.read();
}

Region everywhere() {
  return Region(Rect{0, 0, 32, 32});
}

/// A square in two triangles that covers the surface.
Points wall(Color color, double left_depth, double right_depth) {
  return {{{{0, 0}, left_depth}, color},
          {{{32, 0}, right_depth}, color},
          {{{0, 32}, left_depth}, color},
          {{{32, 32}, right_depth}, color}};
}

TEST(ControlPoints, OneColourDrawsAsAFillDoesUnderAnyOperatorClipAndTransform) {
  constexpr Color kGlass{200, 90, 30, 150};
  const std::vector<Point> corners{{14.3, 9}, {3, 2.2}, {27, 1}, {25.5, 19}, {9, 21}, {3, 2.2}};
  Points points;
  for (const Point corner : corners) points.push_back({{corner, 0, corner.x / 9 + 1}, kGlass});
  for (const Operator op : {Operator::over, Operator::src, Operator::clear, Operator::in}) {
    const auto prepare = [&](Canvas& canvas) {
      canvas.set_source(kBlue);
      canvas.paint();
      canvas.clip(Path().add_circle({{17, 17}, 13}));
      canvas.rotate(20);
      canvas.set_operator(op);
      canvas.set_source(kGlass);
    };
    EXPECT_TRUE(drawn([&](Canvas& canvas) {
                  prepare(canvas);
                  shade(canvas, points, Topology::fan);
                }) == drawn([&](Canvas& canvas) {
                  prepare(canvas);
                  canvas.fill(corners, Topology::fan);
                }))
        << describe(op).name;
  }
}

TEST(ControlPoints, WhatLiesBehindASharedEdgeStaysHidden) {
  Points points;
  for (const Points& square : {wall(kBlue, 0, 0), wall(kRed, 0, 0)}) {
    for (const int corner : {0, 1, 2, 1, 2, 3}) points.push_back(square[corner]);
  }
  EXPECT_EQ(to_pixmap(drawn([&](Canvas& canvas) { shade(canvas, points, Topology::triangles); })),
            Pixmap(kSheet, premultiply(kRed)));
}

TEST(ControlPoints, TheNearerWallShowsInEitherOrder) {
  const Points red = wall(kRed, 0, 32);
  const Points blue = wall(kBlue, 10, 10);
  const auto expected = Pixmap<Premultiplied>::generate(
      kSheet, [](int x, int) { return premultiply(x < 10 ? kRed : kBlue); });
  DepthBuffer depths(kSheet);
  for (const bool red_first : {true, false}) {
    depths.clear();
    const Image image = drawn([&](Canvas& canvas) {
      canvas.set_operator(Operator::src);
      shade(canvas, red_first ? red : blue, Topology::strip, {}, &depths);
      shade(canvas, red_first ? blue : red, Topology::strip, {}, &depths);
    });
    EXPECT_EQ(to_pixmap(image), expected);
    EXPECT_EQ(depths.at(3, 7), 3.5F);
  }
}

TEST(ControlPoints, ARampAlongAStrokeIsCorrectedForPerspective) {
  const Region stroke = Region::stroke(Path().move_to({0, 16}).line_to({32, 16}), {.width = 6});
  const Points points{{{{0, 16}, 0, 1}, kBlack}, {{{32, 16}, 0, 4}, kRed}};
  const Image image = drawn([&](Canvas& canvas) { shade(canvas, points, stroke); });
  for (int x = 0; x < 32; ++x) {
    const double t = (x + 0.5) / 32;
    EXPECT_NEAR(image.pixel(x, 13).red(), 255 * (t / 4) / (1 - t + t / 4), 0.51);
    EXPECT_EQ(image.pixel(x, 18), image.pixel(x, 13));
    EXPECT_EQ(image.pixel(x, 12).alpha(), 0);
  }
}

TEST(ControlPoints, TextureCoordinatesInLineStillReadTheTexture) {
  const Source ramp = Source::linear({0, 0}, {1, 0}, {{0, kBlack}, {1, kRed}});
  for (const double end : {0.25, 1.0}) {
    const Points points{{.at = {{0, 0}}, .texture = {0.25, 0}},
                        {.at = {{32, 0}}, .texture = {end, 0}},
                        {.at = {{0, 32}}, .texture = {0.25, 0}}};
    const Image image = drawn([&](Canvas& canvas) { shade(canvas, points, everywhere(), {ramp}); });
    for (int x = 0; x < 32; ++x)
      EXPECT_NEAR(image.pixel(x, 20).red(), 255 * std::lerp(0.25, end, (x + 0.5) / 32), 1);
  }
}

TEST(ControlPoints, AUsersValueReachesItsShaderInterpolated) {
  const std::vector<ValuePoint<Point>> points{
      {{{0, 0}}, {0, 0}}, {{{4, 0}}, {16, 0}}, {{{0, 4}}, {0, 8}}};
  const Image image = drawn([&](Canvas& canvas) {
    shade<Point>(canvas, points, everywhere(), [](Point value) {
      return Color{to_channel(value.x / 255), to_channel(value.y / 255)};
    });
  });
  EXPECT_TRUE(image == to_image(Pixmap<Color>::generate(kSheet, [](int x, int y) {
                return Color::rgb((4 * x + 2) << 16 | (2 * y + 1) << 8);
              })));
}

TEST(ControlPoints, AChildCanvasKeepsItsOriginAndItsClip) {
  const Image image = drawn([](Canvas& canvas) {
    Canvas child = canvas.child({5, 7, 10, 12});
    DepthBuffer depths(kSheet);
    shade(child, wall(kRed, 0, 32), Topology::strip, {}, &depths);
    EXPECT_EQ(depths.at(5, 7), 0.5F);
    EXPECT_EQ(depths.at(15, 7), DepthBuffer::kFar);
  });
  Pixmap<Premultiplied> expected(kSheet);
  expected.blit(Pixmap({10, 12}, premultiply(kRed)), {5, 7});
  EXPECT_EQ(to_pixmap(image), expected);
}

TEST(ControlPoints, AShaderThatThrowsLeavesTheCanvasAsItWas) {
  const std::vector<Location> points{{{0, 0}}, {{9, 0}}};
  const auto shader = [](const Weights&) -> Color { throw Error("no colour"); };
  const Image image = drawn([&](Canvas& canvas) {
    canvas.set_source(kBlue);
    canvas.scale(2, 2);
    EXPECT_THROW(shade(canvas, points, everywhere(), shader), Error);
    canvas.fill(Path().add_rect({0, 0, 16, 16}));
  });
  EXPECT_EQ(to_pixmap(image), Pixmap(kSheet, premultiply(kBlue)));
}

TEST(ControlPoints, BadOnesAreErrorsAndDrawNothing) {
  EXPECT_TRUE(Image(kSheet) == drawn([](Canvas& canvas) {
                const auto fails = [&](const Points& points, const Cover& cover) {
                  EXPECT_THROW(shade(canvas, points, cover), Error);
                };
                fails(wall(kRed, 0, 0), Topology::triangles);
                fails(wall(kRed, 0, 0), everywhere());
                fails(wall(kRed, 0, NAN), Topology::strip);
                fails({{{{0, 0}}}, {{{9, 0}, 0, -1}}}, everywhere());
                fails({{{{0, 0}}}, {{{1, 1}}}, {{{2, 2}}}}, everywhere());
                fails({{{{0, 0}}}, {.at = {{9, 0}}, .texture = {NAN, 0}}}, everywhere());
                canvas.scale(0, 1);
                shade(canvas, wall(kRed, 0, 0), Topology::strip);
              }));
}

}  // namespace
}  // namespace trapeze
