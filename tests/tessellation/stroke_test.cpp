#include "reference/dice.h"
#include "tessellation/measure.h"

#include <trapeze/error.h>
#include <trapeze/tessellator.h>
#include <trapeze/trigonometry.h>

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace trapeze {
namespace {

using reference::Dice;
using std::numbers::pi;

double distance_to(const std::vector<Point>& polyline, Point point) {
  double nearest = HUGE_VAL;
  for (std::size_t i = 1; i < polyline.size(); ++i) {
    const Point run = polyline[i] - polyline[i - 1];
    const Point offset = point - polyline[i - 1];
    const double t = run == Point{} ? 0 : std::clamp(dot(offset, run) / dot(run, run), 0.0, 1.0);
    nearest = std::min(nearest, length(offset - run * t));
  }
  return nearest;
}

class Stroke : public testing::Test {
 protected:
  double area(const Path& path, const Pen& pen, const Transform& transform = {}) {
    return area_of(tessellator.stroke(path, pen, {transform, 0.001}));
  }

  /// Probes near the rim of a round stroke, and all over its inside.
  void expect_true_to_distance(const Path& path, const std::vector<Point>& spine, double radius) {
    constexpr double kSlack = 2 * 0.1;
    const auto trapezoids = tessellator.stroke(path, {2 * radius, Cap::round, Join::round});
    for (int probe = 0; probe < 150; ++probe) {
      const double out = probe % 3 == 0 ? dice.real(0, radius) : radius + dice.real(-2, 3) * kSlack;
      const Point point = spine[dice.between(0, static_cast<int>(spine.size()) - 1)] +
                          direction(dice.real(0, 360)) * out;
      const double distance = distance_to(spine, point);
      if (std::abs(distance - radius) <= kSlack) continue;
      ASSERT_EQ(layers_at(trapezoids, point), distance < radius ? 1 : 0)
          << distance << " of " << radius;
    }
  }

  Tessellator tessellator;
  Dice dice{1};
  const Path line = Path().move_to({10, 20}).line_to({40, 60});  // 50 long
  const Path corner = Path().move_to({}).line_to({30, 0}).line_to({30, 20});
};

TEST_F(Stroke, RoundCubicsAgreeWithTheTrueDistance) {
  for (int round = 0; round < 150 && !HasFailure(); ++round) {
    const double size = dice.pick({3.0, 30.0, 300.0});
    std::array p{dice.point(0, size), dice.point(0, size), dice.point(0, size),
                 dice.point(0, size)};
    if (round % 5 == 0) p[3] = p[0] + p[1] - p[2];  // A cusp at t = 1/2.
    if (round % 5 == 1) p[3] = p[0];                // A loop.
    if (round % 7 == 0) p[1] = p[0];
    if (round % 11 == 0) p[1].y = p[2].y = p[3].y = p[0].y;  // To and fro on one line.
    std::vector<Point> spine;
    for (int i = 0; i <= 300; ++i) {
      const double t = i / 300.0;
      const double s = 1 - t;
      spine.push_back(p[0] * (s * s * s) + p[1] * (3 * s * s * t) + p[2] * (3 * s * t * t) +
                      p[3] * (t * t * t));
    }
    SCOPED_TRACE(round);
    expect_true_to_distance(Path().move_to(p[0]).cubic_to(p[1], p[2], p[3]), spine,
                            size * dice.pick({0.02, 0.3, 3.0, 10.0}));
  }
}

TEST_F(Stroke, RoundPolylinesAgreeWithTheTrueDistance) {
  for (int round = 0; round < 300 && !HasFailure(); ++round) {
    std::vector<Point> spine(dice.between(2, 9));
    for (Point& point : spine) {
      point = round % 3 == 0 ? Point{10.0 * dice.between(0, 3), 10.0 * dice.between(0, 3)}
                             : dice.point(0, 30);
    }
    Path path;
    for (const Point point : spine) path.line_to(point);
    if (round % 2 == 0) {
      path.close();
      spine.push_back(spine.front());
    }
    SCOPED_TRACE(round);
    expect_true_to_distance(path, spine, dice.real(0.5, 30));
  }
}

TEST_F(Stroke, APenWiderThanARingLeavesNoHole) {
  for (const int corners : {3, 4, 6, 40}) {
    std::vector<Point> ring(corners);
    for (int i = 0; i < corners; ++i) ring[i] = direction(360.0 * i / corners) * 10;
    for (const double width : {20.5, 25.0, 200.0}) {
      EXPECT_EQ(layers_at(tessellator.stroke(Path().add_polygon(ring), {width}), {0.01, 0.02}), 1);
    }
  }
  EXPECT_NEAR(area(Path().add_circle({{}, 2}), {40}), pi * 22 * 22, 0.3);
}

TEST_F(Stroke, APenThatDwarfsTheViewCoversItWithFewTrapezoids) {
  const Path curve = Path().move_to({5, 5}).cubic_to({90, 0}, {0, 90}, {60, 60});
  for (const double width : {1e6, 1e100}) {
    const auto trapezoids =
        tessellator.stroke(curve, {width, Cap::round}, {.view = {0, 0, 64, 64}});
    EXPECT_LT(trapezoids.size(), 1000U);
    for (int probe = 0; probe < 100; ++probe)
      EXPECT_EQ(layers_at(trapezoids, dice.point(0, 64)), 1);
  }
}

TEST_F(Stroke, CapsAddTheirAreas) {
  EXPECT_NEAR(area(line, {4, Cap::butt}), 200, 0.01);
  EXPECT_NEAR(area(line, {4, Cap::square}), 216, 0.01);
  EXPECT_NEAR(area(line, {4, Cap::triangle}), 208, 0.01);
  EXPECT_NEAR(area(line, {4, Cap::round}), 200 + 4 * pi, 0.01);
}

TEST_F(Stroke, JoinsAddTheirAreas) {
  EXPECT_NEAR(area(corner, {.width = 4, .join = Join::miter}), 200, 0.01);
  EXPECT_NEAR(area(corner, {.width = 4, .join = Join::bevel}), 198, 0.01);
  EXPECT_NEAR(area(corner, {.width = 4, .join = Join::round}), 196 + pi, 0.01);
  // A right angle's miter is √2 widths long.
  EXPECT_NEAR(area(corner, {.width = 4, .miter_limit = 1.42}), 200, 0.01);
  EXPECT_NEAR(area(corner, {.width = 4, .miter_limit = 1.41}), 198, 0.01);
  // Cut at one half width, it loses a right triangle whose height is the rest.
  const double tip = 2 * (std::sqrt(2.0) - 1);
  EXPECT_NEAR(area(corner, {.width = 4, .join = Join::miter_clip, .miter_limit = 1}),
              200 - tip * tip, 0.01);
  EXPECT_NEAR(area(corner, {.width = 4, .join = Join::miter_clip}), 200, 0.01);
}

TEST_F(Stroke, ButtCapsOnACurveAreSquareToItsTrueTangent) {
  const auto trapezoids = tessellator.stroke(Path().arc({{}, 50}, 0, 90), {60});
  for (const double radius : {21.0, 50.0, 79.0}) {
    EXPECT_EQ(layers_at(trapezoids, {radius, 0.001}), 1);
    EXPECT_EQ(layers_at(trapezoids, {radius, -0.001}), 0);
  }
}

TEST_F(Stroke, ThePenIsAnEllipseUnderATransform) {
  const Transform squash = Transform::rotation(25) * Transform::scaling(6, -0.5);
  EXPECT_NEAR(area(line, {4, Cap::round}, squash), 3 * (200 + 4 * pi), 0.05);
  EXPECT_NEAR(area(line, {4, Cap::round}, Transform::scaling(1, 0)), 0, 1e-9);
}

TEST_F(Stroke, AContourOfNoLengthIsItsCaps) {
  const Path dot = Path().move_to({5, 5}).close();
  EXPECT_NEAR(area(dot, {4, Cap::round}), 4 * pi, 0.01);
  EXPECT_NEAR(area(dot, {4, Cap::square}), 16, 0.01);
  EXPECT_EQ(area(dot, {4, Cap::butt}), 0);
  EXPECT_EQ(area(Path().move_to({5, 5}), {4, Cap::round}), 0);
}

TEST_F(Stroke, DashesFollowTheirPatternFromTheOffset) {
  const auto pattern = [&](const std::vector<double>& dashes, double offset) {
    const auto trapezoids = tessellator.stroke(Path().move_to({}).line_to({5, 0}).line_to({12, 0}),
                                               {.dashes = dashes, .dash_offset = offset});
    std::string drawn;
    for (int x = 0; x < 12; ++x) drawn += layers_at(trapezoids, {x + 0.5, 0}) == 1 ? '#' : '.';
    return drawn;
  };
  EXPECT_EQ(pattern({3, 1}, 0), "###.###.###.");
  EXPECT_EQ(pattern({3, 1}, 2), "#.###.###.##");
  EXPECT_EQ(pattern({3, 1}, -5), ".###.###.###");
  EXPECT_EQ(pattern({1, 2, 3}, 0), "#..###.##...");
  EXPECT_EQ(pattern({0, 0}, 0), "############");
}

TEST_F(Stroke, EveryStippleRepeatsItsBitsWithOneDashForEachRun) {
  for (unsigned pattern = 1; pattern < 64; ++pattern) {
    std::vector<bool> bits(6);
    for (int i = 0; i < 6; ++i) bits[i] = (pattern >> i & 1) != 0;
    Pen pen{.width = 1, .cap = Cap::square};
    pen.set_stipple(bits, 4);
    const auto trapezoids = tessellator.stroke(Path().move_to({}).line_to({71, 0}), pen);
    int length = 0;
    int runs = 0;
    for (int i = 0; i < 18; ++i) {
      EXPECT_EQ(layers_at(trapezoids, {4.0 * i + 2, 0}) == 1, bits[i % 6]) << pattern;
      if (!bits[i % 6]) continue;
      length += i < 17 ? 4 : 3;
      runs += i == 0 || !bits[(i - 1) % 6] ? 1 : 0;
    }
    EXPECT_NEAR(area_of(trapezoids), length + runs, 1e-3) << pattern;
  }
  EXPECT_THROW(Pen().set_stipple({}), Error);
  EXPECT_THROW(Pen().set_stipple({false, false}), Error);
  EXPECT_THROW(Pen().set_stipple({true, false}, 0), Error);
}

TEST_F(Stroke, DashesOfNoLengthAreDots) {
  EXPECT_NEAR(area(line, {.width = 4, .cap = Cap::round, .dashes = {0, 12}}), 5 * 4 * pi, 0.05);
}

TEST_F(Stroke, DashesAreMeasuredAlongTheCurve) {
  const auto trapezoids =
      tessellator.stroke(Path().add_circle({{}, 100}), {.dashes = {199 * pi, 100}});
  const auto at = [&](double along) {
    return layers_at(trapezoids, direction(along * 1.8 / pi) * 100);
  };
  EXPECT_EQ(at(199 * pi - 0.02), 1);
  EXPECT_EQ(at(199 * pi + 0.02), 0);
}

TEST_F(Stroke, ADashRunsOnAroundTheStartOfAClosedContour) {
  const Pen pen{.width = 2, .dashes = {8, 2}, .dash_offset = 4};
  EXPECT_EQ(layers_at(tessellator.stroke(Path().add_rect({0, 0, 10, 10}), pen), {-0.9, -0.9}), 1);
}

TEST_F(Stroke, DashesKeepTheirPlaceAlongAHugeLine) {
  const auto trapezoids = tessellator.stroke(Path().move_to({-1e9, 5}).line_to({1e9, 5}),
                                             {.dashes = {1, 3}}, {.view = {0, 0, 16, 16}});
  EXPECT_LT(trapezoids.size(), 20U);
  for (int x = 0; x < 16; ++x) EXPECT_EQ(layers_at(trapezoids, {x + 0.5, 5}), x % 4 == 0 ? 1 : 0);
}

TEST_F(Stroke, RefusesAVastCurveThatAVastPenBringsIntoView) {
  const Path vast = Path().add_circle({{}, 1e17});
  EXPECT_EQ(layers_at(tessellator.stroke(vast, {.width = 1}), {}), 0);
  EXPECT_THROW(tessellator.stroke(vast, {.width = 4e17}), Error);
}

TEST_F(Stroke, RefusesBadPensAndEndlessDashes) {
  for (const Pen& pen :
       {Pen{-1}, Pen{std::nan("")}, Pen{.miter_limit = 0.5}, Pen{.dashes = {1, -1}},
        Pen{.dash_offset = HUGE_VAL}, Pen{.dashes = {1e-9}}}) {
    EXPECT_THROW(tessellator.stroke(line, pen), Error);
  }
}

}  // namespace
}  // namespace trapeze
