#include <trapeze/error.h>
#include <trapeze/region.h>
#include <values/grid.h>

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "reference/coverage.h"
#include "reference/dice.h"

namespace trapeze {
namespace {

using reference::Dice;
using testing::ElementsAre;

constexpr Size kSize{4, 4};
constexpr Box kBox = Box::of(kSize);

/// Every sample of the box at depth 8.
std::vector<FixedPoint> samples() {
  constexpr Grid kGrid = grid_of(Depth::eight);
  std::vector<FixedPoint> all;
  for (int y = kGrid.y.first; y < kSize.height * Fixed::kOne; y = kGrid.y.next_sample(y + 1)) {
    for (int x = kGrid.x.first; x < kSize.width * Fixed::kOne; x = kGrid.x.next_sample(x + 1))
      all.push_back({{x}, {y}});
  }
  return all;
}

/// The winding number, which owes nothing to trapezoids.
int winding_at(const reference::Contour& contour, FixedPoint p) {
  int winding = 0;
  FixedPoint a = contour.back();
  for (const FixedPoint b : contour) {
    const std::int64_t side = std::int64_t{p.x.raw - a.x.raw} * (b.y.raw - a.y.raw) -
                              std::int64_t{p.y.raw - a.y.raw} * (b.x.raw - a.x.raw);
    if (a.y.raw <= p.y.raw && p.y.raw < b.y.raw && side >= 0) ++winding;
    if (b.y.raw <= p.y.raw && p.y.raw < a.y.raw && side <= 0) --winding;
    a = b;
  }
  return winding;
}

/// A region, and which of the samples it should have.
struct Case {
  Region region;
  std::vector<int> inside;
};

/// Corners come from a small pool, so edges often meet or coincide.
Case random_polygon(Dice& dice, const reference::Contour& pool) {
  reference::Contour contour(dice.between(3, 7));
  std::vector<Point> corners;
  for (FixedPoint& corner : contour) {
    corner = pool[dice.between(0, static_cast<int>(pool.size()) - 1)];
    corners.push_back({corner.x.to_double(), corner.y.to_double()});
  }
  const FillRule rule = dice.pick({FillRule::nonzero, FillRule::evenodd});
  Case made{Region::polygon(corners, rule)};
  for (const FixedPoint sample : samples()) {
    const int winding = winding_at(contour, sample);
    made.inside.push_back((rule == FillRule::evenodd ? winding % 2 : winding) != 0);
  }
  return made;
}

/// Four polygons, combined by random operations.
Case random_case(unsigned seed) {
  Dice dice(seed);
  reference::Contour pool(9);
  for (FixedPoint& corner : pool) {
    corner = seed % 3 == 0
                 ? FixedPoint{Fixed::whole(dice.between(0, 4)), Fixed::whole(dice.between(0, 4))}
                 : dice.corner(kSize);
  }
  Case all = random_polygon(dice, pool);
  for (int step = 0; step < 3; ++step) {
    const Case next = random_polygon(dice, pool);
    const auto apply = [&](const Region& result, auto on_samples) {
      all.region = result;
      std::ranges::transform(all.inside, next.inside, all.inside.begin(), on_samples);
    };
    const int operation = dice.between(0, 3);
    if (operation == 0) apply(all.region | next.region, std::bit_or());
    if (operation == 1) apply(all.region & next.region, std::bit_and());
    if (operation == 2) apply(all.region - next.region, std::greater());
    if (operation == 3) apply(all.region ^ next.region, std::bit_xor());
  }
  return all;
}

Region rect(double x, double y, double width, double height) {
  return Region(Rect{x, y, width, height});
}

TEST(Region, OperationsAgreeWithSetOperationsAtEverySample) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    const auto [region, inside] = random_case(seed);
    std::vector<int> found;
    for (const FixedPoint sample : samples())
      found.push_back(reference::count_at(region.trapezoids(), sample));
    ASSERT_TRUE(found == inside) << "seed " << seed;
  }
}

TEST(Region, ContainsAndSpansFollowTheSampleRule) {
  const std::vector<FixedPoint> all = samples();
  for (unsigned seed = 0; seed < 30; ++seed) {
    const auto [region, inside] = random_case(seed);
    for (std::size_t i = 0; i < all.size(); i += 7) {
      const Point point{all[i].x.to_double(), all[i].y.to_double()};
      ASSERT_EQ(region.contains(point), inside[i] == 1) << "seed " << seed;
      const auto holds = [&](Span span) { return span.left <= point.x && point.x < span.right; };
      ASSERT_EQ(std::ranges::count_if(region.spans(point.y), holds), inside[i]) << "seed " << seed;
    }
  }
}

TEST(Region, ObeysTheLawsOfSets) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    const Region a = random_case(seed).region;
    const Region b = Region::ellipse({2, 2}, {1.7, 1.1}, 0.01);
    EXPECT_TRUE((a - a).empty());
    EXPECT_TRUE(((a - b) | (a & b)) == a) << "seed " << seed;
    EXPECT_TRUE((a | b).contains(b)) << "seed " << seed;
  }
}

TEST(Region, PixelsAreThoseOfASharpFill) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    const Region region = random_case(seed).region.transformed(Transform::scaling(5, 5));
    reference::Counts found(20 * 20);
    for (const Box& run : region.pixels({0, 0, 20, 20})) {
      for (int x = run.left; x < run.right; ++x) ++found[20 * run.top + x];
    }
    EXPECT_EQ(found, reference::count_samples(region.trapezoids(), {0, 0, 20, 20}, Depth::one));
  }
}

TEST(Region, EitherRuleFillsItsPathButForRounding) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Region region = random_case(seed).region;
    const reference::Counts exact = reference::count_samples(region.trapezoids(), kBox);
    for (const FillRule rule : {FillRule::nonzero, FillRule::evenodd}) {
      const auto traced = reference::count_samples(Region(region.path(), rule).trapezoids(), kBox);
      for (std::size_t i = 0; i < exact.size(); ++i)
        ASSERT_NEAR(traced[i], exact[i], 2) << "seed " << seed;
    }
  }
}

TEST(Region, AnUntouchedEllipseKeepsItsCurves) {
  const Region dot = Region::ellipse({0, 0}, {1, 2});
  EXPECT_EQ(dot.path(), Path().add_ellipse({0, 0}, {1, 2}));
  EXPECT_TRUE(dot.transformed(Transform::scaling(64, 64)) == Region::ellipse({0, 0}, {64, 128}));
}

TEST(Region, APathThatDependsOnItsRuleIsTraced) {
  const Region frame(Path().add_rect({0, 0, 9, 9}).add_rect({3, 3, 3, 3}), FillRule::evenodd);
  EXPECT_TRUE(Region(frame.path()) == rect(0, 0, 9, 9) - rect(3, 3, 3, 3));
  EXPECT_THAT(frame.spans(3), ElementsAre(Span{0, 3}, Span{6, 9}));
  EXPECT_THAT(frame.spans(6), ElementsAre(Span{0, 9}));
}

TEST(Region, KnowsItsShapeHoweverItWasMade) {
  const Region tiles = rect(1, 1, 2, 3) | rect(3, 1, 4.5, 3) | rect(1, 4, 6.5, 1);
  EXPECT_TRUE(tiles.is_rectangular());
  EXPECT_EQ(tiles.trapezoids().size(), 1U);
  EXPECT_EQ(tiles.bounds(), (Rect{1, 1, 6.5, 4}));
  EXPECT_EQ(tiles.transformed(Transform::rotation(90)).bounds(), (Rect{-5, 1, 4, 6.5}));

  const Region tilted = tiles.transformed(Transform::rotation(31));
  EXPECT_FALSE(tilted.is_rectangular());
  EXPECT_TRUE(tilted.is_convex());
  const Region left = Region::ellipse({0, 0}, {50, 40});
  const Region right = Region::ellipse({30, 7}, {50, 40});
  EXPECT_TRUE((left & right).is_convex());
  EXPECT_FALSE((left | right).is_convex());
  EXPECT_FALSE((left - rect(0, 0, 1, 1)).is_convex());
  EXPECT_FALSE((rect(0, 0, 1, 1) | rect(0, 2, 1, 1)).is_convex());
}

TEST(Region, WhatHasNoAreaIsEmpty) {
  EXPECT_TRUE(Region().empty() && Region().is_convex() && Region().is_rectangular());
  EXPECT_TRUE(rect(1, 1, 0, 5).empty());
  EXPECT_TRUE(Region::polygon(std::vector<Point>{{0, 0}, {4, 4}, {2, 2}}).empty());
  EXPECT_TRUE((rect(0, 0, 2, 2) & rect(2, 0, 2, 2)).empty());
  EXPECT_TRUE(rect(0, 0, 2, 2).transformed({1, 1, 1, 1, 0, 0}).empty());
}

TEST(Region, AStrokeIsWhatThePenPassesOver) {
  const Path line = Path().move_to({1, 5}).line_to({9, 5});
  EXPECT_TRUE(Region::stroke(line, {.width = 4}) == rect(1, 3, 8, 4));
}

TEST(Region, IsCutToTheRangeOfCoordinates) {
  const Region plane = rect(-1e9, -1e9, 2e9, 2e9);
  EXPECT_EQ(plane.bounds(), (Rect{-32767, -32767, 65534, 65534}));
  EXPECT_FALSE(plane.contains(Point{1e6, 0}));
  EXPECT_THAT((plane - rect(0, 0, 1, 1)).pixels({0, 0, 3, 1}), ElementsAre(Box{1, 0, 3, 1}));
}

TEST(Region, BadArgumentsAreErrors) {
  EXPECT_THROW(rect(NAN, 0, 1, 1), Error);
  EXPECT_THROW(rect(0, 0, -1, 1), Error);
  EXPECT_THROW(Region::ellipse({}, {1, NAN}), Error);
  EXPECT_THROW(Region::ellipse({}, {1, 1}, 0), Error);
  EXPECT_THROW((void)Region().transformed(Transform::scaling(INFINITY, 1)), Error);
  EXPECT_THROW(Region().contains(Point{NAN, 0}), Error);
}

TEST(Regions, ASetOperationLeavesDistantTrapezoidsAsTheyAre) {
  Region row;
  for (int i = 0; i < 8; ++i) row |= Region::ellipse({10.0 * i, 50}, {6, 6});
  const Region speck(Rect{0, 0, 2, 2});
  const auto starts_with_row = [&](const Region& result) {
    return std::ranges::equal(result.trapezoids().first(row.trapezoids().size()), row.trapezoids());
  };
  EXPECT_TRUE(starts_with_row(row | speck));
  EXPECT_TRUE(starts_with_row(speck ^ row));
  EXPECT_TRUE(starts_with_row(row - speck));
}

TEST(Regions, ManySmallOperandsInTurnKeepExactlyTheirPoints) {
  Dice dice(9);
  const std::vector<FixedPoint> points = samples();
  std::vector<bool> inside(points.size());
  Region all;
  for (int round = 0; round < 45; ++round) {
    const Region small = Region::ellipse(dice.point(0, 4), dice.point(0.1, 0.7), 0.002);
    all = round % 3 == 0 ? all | small : round % 3 == 1 ? small ^ all : all - small;
    for (std::size_t i = 0; i < points.size(); i += 7) {
      const bool in_small = reference::count_at(small.trapezoids(), points[i]) > 0;
      inside[i] = in_small ? round % 3 == 0 || (round % 3 == 1 && !inside[i]) : inside[i];
    }
  }
  for (std::size_t i = 0; i < points.size(); i += 7)
    ASSERT_EQ(reference::count_at(all.trapezoids(), points[i]), inside[i] ? 1 : 0);
}

}  // namespace
}  // namespace trapeze
