#include "reference/dice.h"
#include "tessellation/measure.h"

#include <trapeze/error.h>
#include <trapeze/tessellator.h>
#include <values/trapezoids.h>

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace trapeze {
namespace {

using reference::Contour;
using reference::count_samples;
using reference::Counts;
using reference::Dice;
using Polygon = std::vector<Contour>;

constexpr Box kBox{0, 0, 10, 10};
constexpr std::array kRules{FillRule::nonzero, FillRule::evenodd};

Path path_of(const Polygon& polygon) {
  Path path;
  for (const Contour& contour : polygon) {
    std::vector<Point> corners;
    for (const auto [x, y] : contour) corners.push_back({x.to_double(), y.to_double()});
    path.add_polygon(corners);
  }
  return path;
}

Counts counts_of(const Path& path, FillRule rule = FillRule::nonzero, const Box& box = kBox) {
  static Tessellator tessellator;
  return count_samples(tessellator.fill(path, rule, {.view = box}), box);
}

Polygon random_polygon(Dice& dice) {
  Polygon polygon(dice.between(1, 3));
  for (Contour& contour : polygon) {
    contour.resize(dice.between(3, 12));
    std::ranges::generate(contour, [&] { return dice.corner(kBox.size()); });
  }
  return polygon;
}

TEST(Fill, CoversEachSampleInsideARandomPolygonOnce) {
  Dice dice(1);
  for (int round = 0; round < 700; ++round) {
    const Polygon polygon = random_polygon(dice);
    for (const FillRule rule : kRules) {
      ASSERT_EQ(counts_of(path_of(polygon), rule), count_samples(polygon, rule, kBox))
          << "round " << round;
    }
  }
}

// On a coarse lattice of samples, edges coincide, touch, vanish and cross at samples all the time.
RC_GTEST_PROP(Fill, IsExactForDegenerateEdges, ()) {
  const auto step = rc::gen::resize(100, rc::gen::inRange(0, 5));
  const auto corner = rc::gen::apply(
      [](int column, int row) {
        return std::pair(1928 + 3855 * 4 * column, 2185 + 4369 * 3 * row);
      },
      step, step);
  const auto contours = rc::gen::container<std::vector<std::vector<std::pair<int, int>>>>(
      rc::gen::container<std::vector<std::pair<int, int>>>(corner));
  for (const int size : {2, 4, 8, 16, 32}) {
    Polygon polygon;
    for (const auto& corners : *rc::gen::resize(size, contours)) {
      Contour& contour = polygon.emplace_back();
      for (const auto& [x, y] : corners) contour.push_back({{x}, {y}});
    }
    for (const FillRule rule : kRules) {
      RC_ASSERT(counts_of(path_of(polygon), rule, {0, 0, 1, 1}) ==
                count_samples(polygon, rule, {0, 0, 1, 1}));
    }
  }
}

TEST(Fill, IsExactForSmallContoursOnALattice) {
  Dice dice(2);
  const Box pixel{0, 0, 1, 1};
  for (int round = 0; round < 20000; ++round) {
    Contour contour(dice.between(3, 7));
    std::ranges::generate(contour, [&] {
      return FixedPoint{{1928 + 3855 * 4 * dice.between(0, 4)},
                        {2185 + 4369 * 4 * dice.between(0, 3)}};
    });
    const FillRule rule = kRules[round % 2];
    ASSERT_EQ(counts_of(path_of({contour}), rule, pixel),
              count_samples(Polygon{contour}, rule, pixel))
        << round;
  }
}

TEST(Fill, ATangleIsScannedToTheSameSamples) {
  Dice dice(6);
  Tessellator tessellator;
  const Box view{1, -1, 5, 3};
  for (int round = 0; round < 12; ++round) {
    Contour tangle(600);
    std::ranges::generate(tangle, [&] { return dice.corner({4, 1}); });
    const FillRule rule = kRules[round % 2];
    const Depth depth = std::array{Depth::one, Depth::four, Depth::eight}[round % 3];
    const auto trapezoids = tessellator.fill(path_of({tangle}), rule,
                                             {.view = view, .depth = depth, .only_samples = true});
    EXPECT_TRUE(std::ranges::all_of(trapezoids,
                                    [](const Trapezoid& t) { return t.left.a.x == t.left.b.x; }));
    ASSERT_EQ(count_samples(trapezoids, view, depth),
              count_samples(Polygon{tangle}, rule, view, depth))
        << round;
  }
}

TEST(Fill, IsExactForMoreChainsThanAListHolds) {
  Dice dice(7);
  const Box box{0, 0, 4, 4};
  for (int round = 0; round < 6; ++round) {
    Polygon specks(200);
    for (Contour& speck : specks) {
      const FixedPoint at = dice.corner({1, 1});
      for (int i = 0; i < 4; ++i)
        speck.push_back(
            {{at.x.raw + dice.between(0, 150000)}, {at.y.raw + dice.between(0, 150000)}});
    }
    const FillRule rule = kRules[round % 2];
    ASSERT_EQ(counts_of(path_of(specks), rule, box), count_samples(specks, rule, box)) << round;
  }
}

TEST(Fill, IgnoresVertexOrderAndMovesWithWholePixels) {
  Dice dice(3);
  for (int round = 0; round < 100; ++round) {
    Polygon polygon = random_polygon(dice);
    const FillRule rule = kRules[round % 2];
    const Counts original = counts_of(path_of(polygon), rule);
    for (Contour& contour : polygon) {
      std::ranges::reverse(contour);
      std::rotate(contour.begin(), contour.begin() + dice.between(0, 2), contour.end());
    }
    const Offset by{dice.between(-20000, 20000), dice.between(-20000, 20000)};
    const Path moved = Path().add_path(path_of(polygon), Transform::translation(by.x, by.y));
    ASSERT_EQ(counts_of(moved, rule, kBox.moved(by)), original);
  }
}

TEST(Fill, ShapesThatShareACurveSumToOne) {
  Dice dice(4);
  for (int round = 0; round < 100; ++round) {
    const double reach = dice.pick({12.0, 1e3, 1e9});
    const Point top{dice.real(0, 10), -reach};
    const Point bottom{dice.real(0, 10), reach};
    const Point first = dice.point(0, 10);
    const Point second = dice.point(0, 10);
    Path left;
    left.move_to({-reach, -reach})
        .line_to(top)
        .cubic_to(first, second, bottom)
        .line_to({-reach, reach});
    Path right;
    right.move_to({reach, reach})
        .line_to(bottom)
        .cubic_to(second, first, top)
        .line_to({reach, -reach});
    Counts sum = counts_of(left);
    std::ranges::transform(sum, counts_of(right), sum.begin(), std::plus{});
    ASSERT_EQ(sum, Counts(100, 255)) << "round " << round;
  }
}

TEST(Fill, CutsAHugePolygonAsItsVisiblePart) {
  for (const double far : {4e4, 1e9, 1e12}) {
    const Path huge =
        Path().move_to({-far, -far + 0.25}).line_to({far, far + 0.25}).line_to({-far, far});
    const Path small = Path().move_to({-20, -19.75}).line_to({20, 20.25}).line_to({-20, 20});
    EXPECT_EQ(counts_of(huge), counts_of(small)) << far;
  }
  EXPECT_EQ(counts_of(Path().add_rect({-1e38, -1e38, 2e38, 2e38})), Counts(100, 255));
}

TEST(Fill, FollowsAHugeCircleWithFewTrapezoids) {
  Tessellator tessellator;
  const auto trapezoids = tessellator.fill(Path().add_circle({{5 - 0.6e9, 5 - 0.8e9}, 1e9}),
                                           FillRule::nonzero, {.view = kBox});
  EXPECT_LT(trapezoids.size(), 500U);
  EXPECT_EQ(layers_at(trapezoids, Point{5, 5} - Point{0.6, 0.8} * 0.11), 1);
  EXPECT_EQ(layers_at(trapezoids, Point{5, 5} + Point{0.6, 0.8} * 0.01), 0);
}

TEST(Fill, KeepsEllipsesWithinFlatness) {
  Dice dice(5);
  Tessellator tessellator;
  for (int round = 0; round < 60; ++round) {
    const Point radii{std::exp(dice.real(1, 8)), std::exp(dice.real(1, 8))};
    const Tessellation how{Transform::rotation(dice.real(0, 360)), dice.pick({0.01, 0.1, 0.5})};
    const auto trapezoids = tessellator.fill(Path().add_ellipse({}, radii), FillRule::nonzero, how);
    for (int probe = 0; probe < 100; ++probe) {
      const double angle = dice.real(0, 7);
      const Point rim{radii.x * std::cos(angle), radii.y * std::sin(angle)};
      const Point outward{radii.y * std::cos(angle), radii.x * std::sin(angle)};
      const Point step = outward / std::hypot(outward.x, outward.y);
      ASSERT_EQ(layers_at(trapezoids, how.transform(rim + step * 0.001)), 0);
      // Near a sharp tip, the other side is closer than the flatness.
      if (dot(outward, outward) >
          4 * std::max(radii.x, radii.y) * radii.x * radii.y / std::min(radii.x, radii.y) / 40) {
        ASSERT_EQ(layers_at(trapezoids, how.transform(rim - step * (how.flatness + 0.001))), 1);
      }
    }
  }
}

// Many of these have the same count of chords, and another weight.
TEST(Fill, FlattensAnArcAlikeWhateverCameBefore) {
  Dice dice(8);
  Tessellator used;
  for (int round = 0; round < 200; ++round) {
    Path path;
    if (dice.one_in(2)) {
      path.add_circle({{5, 5}, dice.real(3, 5)});
    } else {
      path.move_to({0, 9}).quadratic_to({dice.real(0, 9), dice.real(0, 6)}, {9, 9});
    }
    Tessellator fresh;
    ASSERT_TRUE(std::ranges::equal(used.fill(path, FillRule::nonzero, {}),
                                   fresh.fill(path, FillRule::nonzero, {})));
  }
}

TEST(Fill, KeepsBezierCurvesWithinFlatness) {
  Tessellator tessellator;
  // These are y = x² / 100 and y = x³ / 10000, closed along the x axis.
  const Path parabola = Path().move_to({}).quadratic_to({50, 0}, {100, 100}).line_to({100, 0});
  const Path cubic =
      Path().move_to({}).cubic_to({100.0 / 3, 0}, {200.0 / 3, 0}, {100, 100}).line_to({100, 0});
  for (const auto& [path, power] : {std::pair(parabola, 2), std::pair(cubic, 3)}) {
    const auto trapezoids = tessellator.fill(path);
    for (int x = 10; x < 99; ++x) {
      const double y = 100 * std::pow(x / 100.0, power);
      const double flatness_in_y = 0.1 * std::hypot(1, power * y / x);
      EXPECT_EQ(layers_at(trapezoids, {x * 1.0, y - 0.001}), 1);
      EXPECT_EQ(layers_at(trapezoids, {x * 1.0, y + flatness_in_y}), 0);
    }
  }
}

TEST(Fill, GivesARectangleOneTrapezoidAndNothingNone) {
  Tessellator tessellator;
  const auto rectangle = tessellator.fill(Path().add_rect({1, 2, 3, 4}));
  ASSERT_EQ(rectangle.size(), 1U);
  EXPECT_EQ(as_whole_pixels(rectangle.front()), (Box{1, 2, 4, 6}));
  EXPECT_TRUE(tessellator.fill(Path()).empty());
  EXPECT_TRUE(tessellator.fill(Path().add_rect({1, 2, 3, 0})).empty());
}

TEST(Fill, MergesWhatOverlapsInside) {
  Path nested;
  for (int i = 0; i < 500; ++i) nested.add_circle({{0, 0}, 1000.0 - i});
  Tessellator tessellator;
  const std::size_t outermost = tessellator.fill(Path().add_circle({{0, 0}, 1000})).size();
  EXPECT_EQ(tessellator.fill(nested).size(), outermost);
}

TEST(Fill, RefusesWhatIsNotANumber) {
  Tessellator tessellator;
  for (const double bad : {std::nan(""), HUGE_VAL, -1e200}) {
    EXPECT_THROW(tessellator.fill(Path().move_to({}).line_to({bad, 1}).line_to({1, 1})), Error);
    EXPECT_THROW(tessellator.fill(Path().move_to({}).cubic_to({1, 1}, {1, bad}, {2, 0})), Error);
    EXPECT_THROW(tessellator.fill(Path().move_to({}).cubic_to({bad, 1}, {1, 1}, {2, 0})), Error);
    EXPECT_THROW(tessellator.stroke(Path().move_to({}).quadratic_to({bad, 1}, {2, 0}), {}), Error);
    EXPECT_THROW(tessellator.fill(Path().arc({{}, bad}, 0, 100)), Error);
  }
  EXPECT_THROW(tessellator.fill(Path(), FillRule::nonzero, {.flatness = 0}), Error);
  EXPECT_DOUBLE_EQ(area_of(tessellator.fill(Path().add_rect({0, 0, 2, 3}))), 6);
}

TEST(Fill, HiddenCrossingsHaveALimitUnlessOnlySamplesMatter) {
  // Two zigzags cross 36 million times, under a square that hides them.
  constexpr int kStrokes = 6000;
  std::vector<Point> upright;
  std::vector<Point> level;
  for (int i = 0; i <= kStrokes; ++i) {
    const Point corner{2 + 6.0 * i / kStrokes, i % 2 == 0 ? 1.0 : 9.0};
    upright.push_back(corner);
    level.push_back({corner.y, corner.x});
  }
  Path lattice;
  lattice.add_polygon(upright).add_polygon(level);
  for (int layer = 0; layer < 3; ++layer) lattice.add_rect({0, 0, 10, 10});

  Tessellator tessellator;
  EXPECT_THAT([&] { tessellator.fill(lattice); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("33554432 crossings")));
  EXPECT_TRUE(tessellator.hits({5, 5}, lattice, FillRule::nonzero));
  const auto drawn =
      tessellator.fill(lattice, FillRule::nonzero, {.view = kBox, .only_samples = true});
  EXPECT_EQ(count_samples(drawn, kBox), Counts(100, 255));
}

}  // namespace
}  // namespace trapeze
