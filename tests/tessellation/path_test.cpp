#include "reference/dice.h"
#include "tessellation/measure.h"

#include <trapeze/error.h>
#include <trapeze/path_measure.h>
#include <trapeze/tessellator.h>
#include <trapeze/trigonometry.h>

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace trapeze {
namespace {

using std::numbers::pi;

void expect_near(const Rect& actual, const Rect& expected) {
  EXPECT_NEAR(actual.x, expected.x, 1e-9);
  EXPECT_NEAR(actual.y, expected.y, 1e-9);
  EXPECT_NEAR(actual.width, expected.width, 1e-9);
  EXPECT_NEAR(actual.height, expected.height, 1e-9);
}

TEST(Trigonometry, AgreesWithTheCLibrary) {
  reference::Dice dice(1);
  for (int round = 0; round < 2000; ++round) {
    const double degrees = dice.real(-720, 720);
    EXPECT_NEAR(direction(degrees).x, std::cos(degrees * pi / 180), 1e-14);
    EXPECT_NEAR(direction(degrees).y, std::sin(degrees * pi / 180), 1e-14);
    const Point vector = dice.point(-5, 5);
    EXPECT_NEAR(angle_of(vector), std::atan2(vector.y, vector.x) * 180 / pi, 1e-12);
  }
  EXPECT_EQ(direction(-270), (Point{0, 1}));
}

TEST(Transform, InvertsAndMeasures) {
  const Transform map =
      Transform::translation(3, 4) * Transform::rotation(30) * Transform::scaling(2, -5);
  const Point back = (*map.inverse())(map({7, 9}));
  EXPECT_NEAR(length(back - Point{7, 9}), 0, 1e-12);
  EXPECT_NEAR(map.largest_scale(), 5, 1e-12);
  EXPECT_FALSE(Transform::scaling(1, 0).inverse());
}

TEST(Path, BoundsHugTheCurves) {
  expect_near(Path().move_to({}).cubic_to({0, 8}, {8, 8}, {8, 0}).bounds(), {0, 0, 8, 6});
  expect_near(Path().move_to({}).quadratic_to({4, -8}, {8, 0}).bounds(), {0, -4, 8, 4});
  expect_near(Path().add_circle({{}, 5}).bounds(Transform::rotation(33)), {-5, -5, 10, 10});
}

TEST(Path, ArcFlagsChooseAmongFourArcs) {
  const auto arc = [](bool large, bool clockwise) {
    return Path().move_to({10, 0}).arc_to({{10, 10}, 0, large, clockwise, {0, 10}}).bounds();
  };
  expect_near(arc(false, true), {0, 0, 10, 10});
  expect_near(arc(false, false), {0, 0, 10, 10});
  expect_near(arc(true, true), {0, 0, 20, 20});
  expect_near(arc(true, false), {-10, -10, 20, 20});
}

TEST(Path, ArcRadiiGrowUntilTheyReach) {
  expect_near(Path().move_to({}).arc_to({{1, 2}, 0, false, true, {20, 0}}).bounds(),
              {0, -20, 20, 20});
  EXPECT_EQ(Path().move_to({}).arc_to({{0, 2}, 0, false, true, {20, 0}}),
            Path().move_to({}).line_to({20, 0}));
}

TEST(Path, ShapesHaveTheirAreas) {
  Tessellator tessellator;
  const auto area = [&](const Path& path) {
    return area_of(tessellator.fill(path, FillRule::nonzero, {.flatness = 0.001}));
  };
  EXPECT_NEAR(area(Path().add_rounded_rect({0, 0, 40, 30}, {10, 5})), 1200 - (4 - pi) * 50, 0.1);
  EXPECT_NEAR(area(Path().move_to({}).arc({{}, 20}, 10, -200)), pi * 400 * 200 / 360, 0.1);
}

TEST(Path, ASegmentAfterCloseStartsWhereTheContourDid) {
  const Path path = Path().add_rect({1, 2, 3, 4}).line_to({9, 9});
  EXPECT_EQ(path, Path().add_rect({1, 2, 3, 4}).move_to({1, 2}).line_to({9, 9}));
}

TEST(PathMeasure, AgreesWithClosedForms) {
  const PathMeasure circle(Path().add_circle({{}, 1}));
  EXPECT_NEAR(circle.length(), 2 * pi, 1e-7);
  EXPECT_NEAR(length(circle.at(1).point - Point{std::cos(1), std::sin(1)}), 0, 1e-7);
  EXPECT_NEAR(length(circle.at(1).tangent - Point{-std::sin(1), std::cos(1)}), 0, 1e-7);
  EXPECT_NEAR(PathMeasure(Path().move_to({}).quadratic_to({0.5, 0}, {1, 1})).length(),
              std::sqrt(5) / 2 + std::asinh(2) / 4, 1e-7);
  const PathMeasure uneven(
      Path().move_to({9, 9}).line_to({10, 9}).move_to({}).cubic_to({}, {}, {8, 0}));
  EXPECT_NEAR(uneven.at(3).point.x, 2, 1e-7);
  EXPECT_EQ(uneven.at(1).tangent, (Point{1, 0}));
}

TEST(PathMeasure, APathOfNoLengthStaysAtItsStartAndNanIsRefused) {
  EXPECT_EQ(PathMeasure(Path()).at(1).point, Point{});
  EXPECT_EQ(PathMeasure(Path().move_to({3, 4}).close()).at(1).point, (Point{3, 4}));
  EXPECT_THROW(PathMeasure(Path()).at(NAN), Error);
  EXPECT_THROW(PathMeasure(Path().move_to({NAN, 0})), Error);
}

}  // namespace
}  // namespace trapeze
