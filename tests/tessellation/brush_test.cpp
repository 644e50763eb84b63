#include "reference/dice.h"
#include "tessellation/measure.h"

#include <trapeze/error.h>
#include <trapeze/tessellator.h>
#include <trapeze/trigonometry.h>

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

namespace trapeze {
namespace {

using reference::Dice;
using std::numbers::pi;
using Corners = std::vector<Point>;

/// Whether `point - spine(t)` is ever inside the shape. Along a step that can change only where it
/// crosses the line of an edge, so one point between each two crossings decides it.
bool is_in_sum(Point point, const Corners& spine, const std::vector<Corners>& shape,
               FillRule rule) {
  std::vector<std::pair<Point, Point>> edges;
  for (const Corners& contour : shape) {
    for (std::size_t i = 0; i < contour.size(); ++i)
      edges.emplace_back(contour[i], contour[(i + 1) % contour.size()]);
  }
  const auto is_inside = [&](Point p) {
    int winding = 0;
    for (const auto& [a, b] : edges) {
      if ((a.y <= p.y) != (b.y <= p.y) && (cross(b - a, p - a) > 0) == (b.y > a.y))
        winding += b.y > a.y ? 1 : -1;
    }
    return rule == FillRule::evenodd ? winding % 2 != 0 : winding != 0;
  };
  for (std::size_t i = 1; i < spine.size(); ++i) {
    const Point from = point - spine[i - 1];
    const Point run = spine[i - 1] - spine[i];
    std::vector<double> cuts{0, 1};
    for (const auto& [a, b] : edges) {
      const double t = cross(a - from, b - a) / cross(run, b - a);
      if (t > 0 && t < 1) cuts.push_back(t);
    }
    std::ranges::sort(cuts);
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      if (cuts[k] - cuts[k - 1] > 1e-9 && is_inside(from + run * ((cuts[k - 1] + cuts[k]) / 2)))
        return true;
    }
  }
  return false;
}

Pen brush_of(const Path& shape, FillRule rule = FillRule::nonzero) {
  return {.brush = Brush{shape, rule}};
}

TEST(Brush, AnyShapeGivesTheMinkowskiSum) {
  Dice dice(1);
  Tessellator tessellator;
  int inside = 0;
  for (int round = 0; round < 150; ++round) {
    // On a lattice, steps run along edges and edges coincide.
    const auto somewhere = [&] {
      return round % 3 == 0 ? Point{100.0 * dice.between(0, 3), 100.0 * dice.between(0, 3)}
                            : dice.point(0, 300);
    };
    const Point away = dice.point(-500, 500);
    std::vector<Corners> contours(dice.between(1, 3));
    Path shape;
    for (Corners& contour : contours) {
      contour.resize(dice.between(3, 6));
      for (Point& corner : contour) corner = away + somewhere();
      shape.add_polygon(contour);
    }
    Corners spine(dice.between(2, 6));
    Path path;
    const double travel = dice.pick({0.05, 0.3, 1.0});
    for (Point& point : spine) path.line_to(point = somewhere() * travel);
    if (dice.one_in(3)) {
      path.close();
      spine.push_back(spine.front());
    }
    const FillRule rule = dice.pick({FillRule::nonzero, FillRule::evenodd});
    const Transform transform =
        round % 2 == 0 ? Transform{}
                       : Transform::rotation(dice.real(0, 360)) * Transform::scaling(-3, 0.7);

    const auto trapezoids = tessellator.stroke(path, brush_of(shape, rule),
                                               {.transform = transform, .depth = Depth::sixteen});
    for (int probe = 0; probe < 100; ++probe) {
      const Point point = away + dice.point(0, 300 * (1 + travel));
      const int expected = is_in_sum(point, spine, contours, rule) ? 1 : 0;
      ASSERT_EQ(layers_at(trapezoids, transform(point)), expected) << round;
      inside += expected;
    }
  }
  EXPECT_GT(inside, 3000);
  EXPECT_LT(inside, 12000);
}

TEST(Brush, AConvexOneAlongAConvexRingObeysSteinersFormula) {
  // So fine a circle has more steps than one table takes.
  const Path square = Path().add_rect({-5, -5, 10, 10});
  Tessellator tessellator;
  const auto ring = tessellator.stroke(Path().add_circle({{}, 200}), brush_of(square), {{}, 0.001});
  const double outer = pi * 200 * 200 + 40 * 200 + 100;
  // The hole is where all four of the square's corners are in the circle.
  const double side = std::sqrt(200 * 200 - 25) - 5;
  const double hole = 4 * (200 * 200 * (pi / 4 - std::asin(5.0 / 200)) - 5 * side);
  EXPECT_NEAR(area_of(ring), outer - hole, 2);
}

TEST(Brush, AHoleStaysOpenUntilTheBrushHasMovedAcrossIt) {
  const Pen frame =
      brush_of(Path().add_rect({0, 0, 30, 30}).add_rect({10, 10, 10, 10}), FillRule::evenodd);
  Tessellator tessellator;
  for (const double travel : {0.0, 4.0, 10.0, 15.0}) {
    EXPECT_NEAR(area_of(tessellator.stroke(Path().move_to({}).line_to({travel, 0}), frame)),
                30 * (30 + travel) - 10 * std::max(0.0, 10 - travel), 1e-6);
  }
}

TEST(Brush, DashesOfNoLengthStampIt) {
  Pen pen = brush_of(Path().add_polygon(Corners{{0, 0}, {4, 0}, {0, 4}}));
  pen.dashes = {0, 10};
  EXPECT_NEAR(area_of(Tessellator().stroke(Path().move_to({}).line_to({45, 0}), pen)), 40, 1e-6);
}

TEST(Brush, ItPaintsTheViewFromAPathFarOutside) {
  Pen pen = brush_of(Path().add_rect({0, 1e6, 2, 2}));
  pen.dashes = {4, 4};
  Tessellator tessellator;
  const auto trapezoids = tessellator.stroke(Path().move_to({0, -1e6}).line_to({80, -1e6}), pen,
                                             {.view = {0, 0, 16, 16}});
  for (int x = 0; x < 16; ++x) EXPECT_EQ(layers_at(trapezoids, {x + 0.5, 1}), x % 8 < 6 ? 1 : 0);
}

TEST(Brush, ItsCornersTimesThePathsStepsHaveALimit) {
  Corners saw{{40, 0}, {0, 0}};
  Path track;
  track.move_to({0, 0});
  for (int i = 1; i < 40000; ++i) {
    saw.push_back({i / 1000.0, 9.0 + i % 2});
    track.line_to({i / 100.0, 1.0 * (i % 2)});
  }
  const Pen pen{.brush = Brush{Path().add_polygon(saw)}};
  EXPECT_THAT(
      [&] { Tessellator().stroke(track, pen); },
      testing::ThrowsMessage<Error>(testing::HasSubstr("steps exceed the limit of 1073741824")));
}

TEST(Brush, OneWithNoAreaDrawsNothingAndNanIsRefused) {
  const Path line = Path().move_to({}).line_to({9, 0});
  Tessellator tessellator;
  EXPECT_TRUE(tessellator.stroke(line, brush_of({})).empty());
  EXPECT_TRUE(tessellator.stroke(line, brush_of(Path().move_to({}).line_to({3, 3}))).empty());
  EXPECT_THROW(brush_of(Path().add_circle({{}, std::nan("")})).check(), Error);
}

}  // namespace
}  // namespace trapeze
