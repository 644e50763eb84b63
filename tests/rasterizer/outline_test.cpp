// An outline's coverage is the reference's, by each of the rasterizer's ways.

#include "compositor/easel.h"
#include "reference/coverage.h"
#include "reference/dice.h"

#include <algorithm>
#include <vector>

namespace trapeze {
namespace {

using reference::Contour;
using reference::Dice;
using Polygon = std::vector<Contour>;

class Outlines : public Easel {
 protected:
  /// Draws `box` of a surface that ends where the box does, by the fast path or the general one.
  testing::AssertionResult counts_right(const Polygon& polygon, const Box& box,
                                        FixedPoint offset = {}) {
    const FillRule rule = dice.pick({FillRule::nonzero, FillRule::evenodd});
    Polygon unmoved = polygon;
    for (Contour& contour : unmoved) {
      for (auto& [x, y] : contour) x.raw -= offset.x.raw, y.raw -= offset.y.raw;
    }
    const Image mask =
        draw(Image({box.right, box.bottom}, Format::a8),
             {.op = dice.pick({Operator::over, Operator::over, Operator::add, Operator::src}),
              .area = box,
              .source = {premultiply(Color{})},
              .geometry_offset = offset},
             reference::OwnedOutline(unmoved, rule).get());
    return has_counts(mask, reference::count_samples(polygon, rule, box), box);
  }

  /// Draws a polygon whose last contours are heavy, on an ordinary surface and on a seamless one.
  testing::AssertionResult weighs_right(const Polygon& polygon, int heavy, Size size) {
    const Box box = Box::of(size);
    const reference::OwnedOutline outline(polygon, FillRule::nonzero, heavy);
    const reference::Counts counts =
        reference::count_samples(reference::unweighted(polygon, heavy), FillRule::nonzero, box);
    const Composite request{.target = SurfaceId{9999}, .source = {premultiply(Color{})}};
    if (auto result = has_counts(draw(Image(size), request, outline.get()), counts, box); !result)
      return result;

    const auto cpu = compositor::make_cpu_backend();
    compositor::Context seamless(*cpu);
    seamless.create_seamless_surface(request.target, size);
    seamless.composite({.target = request.target, .area = box, .source = request.source},
                       outline.get());
    Image means(size);
    seamless.read_pixels(request.target, {}, means.mutable_view());
    return has_counts(means, counts, box) << " on a seamless surface";
  }

  static testing::AssertionResult has_counts(const Image& mask, const reference::Counts& counts,
                                             const Box& box) {
    for (int y = 0; y < box.bottom; ++y) {
      for (int x = 0; x < box.right; ++x) {
        const bool inside = x >= box.left && y >= box.top;
        const int expected = inside ? counts[(y - box.top) * box.width() + x - box.left] : 0;
        if (const int drawn = mask.pixel(x, y).alpha(); drawn != expected) {
          return testing::AssertionFailure()
                 << "pixel " << x << ", " << y << " is " << drawn << ", not " << expected;
        }
      }
    }
    return testing::AssertionSuccess();
  }

  Contour scribble(Size size, int corners) {
    Contour contour(corners);
    std::ranges::generate(contour, [&] { return dice.corner(size); });
    return contour;
  }

  Dice dice{1};
};
TRAPEZE_ON_EVERY_TARGET(Outlines);

TEST_P(Outlines, EqualTheReferenceForRandomPolygonsAnywhereInAnArea) {
  for (int round = 0; round < 400; ++round) {
    const Size size{dice.between(1, 40), dice.between(1, 8)};
    const Box box{dice.between(0, size.width - 1) / 2, dice.between(0, size.height - 1) / 2,
                  size.width, size.height};
    Polygon polygon(dice.between(1, 3));
    for (Contour& contour : polygon) contour = scribble(size, dice.between(1, 9));
    ASSERT_TRUE(counts_right(polygon, box, dice.one_in(3) ? dice.corner({900, 900}) : FixedPoint{}))
        << "round " << round;
  }
}

// The sides of a row meet, share a quad, or have a run between them, and some are too flat for
// that.
TEST_P(Outlines, MayHaveTwoSidesOfAnySlopeAtAnyDistance) {
  for (int width = 0; width < 60; ++width) {
    const Size size{width + 24, 6};
    const auto corner = [&](int x, int y) {
      const FixedPoint by = dice.corner({dice.pick({1, 4, 24}), 1});
      return FixedPoint{{by.x.raw + Fixed::whole(x).raw}, {by.y.raw + Fixed::whole(y).raw}};
    };
    const Contour hexagon{corner(0, 2),     corner(0, 0),     corner(width, 0),
                          corner(width, 3), corner(width, 5), corner(0, 5)};
    ASSERT_TRUE(counts_right({hexagon}, Box::of(size))) << width;
  }
}

// Neighbours overlap, share a quad, or lie well apart.
TEST_P(Outlines, MayHaveSeveralSteepBarsOnARow) {
  for (int round = 0; round < 60; ++round) {
    const Size size{170, 3};
    Polygon polygon(dice.between(2, 4));
    for (int x = 0; Contour & bar : polygon) {
      const auto corner = [&](int y) {
        const FixedPoint by = dice.corner({dice.pick({1, 6}), 1});
        return FixedPoint{{by.x.raw + Fixed::whole(x).raw}, {by.y.raw + Fixed::whole(y).raw}};
      };
      bar = {corner(2), corner(0)};
      x += dice.pick({2, 9, 30});
      bar.insert(bar.end(), {corner(0), corner(2)});
      if (dice.one_in(2)) std::ranges::reverse(bar);
      x += dice.between(0, 16);
    }
    // A speck at the far end makes the shape wide enough for the short way.
    polygon.push_back({{Fixed::whole(size.width), {}}});
    ASSERT_TRUE(counts_right(polygon, Box::of(size))) << "round " << round;
  }
}

TEST_P(Outlines, MayReachTheEndsOfTheRange) {
  for (int round = 0; round < 300; ++round) {
    Contour contour = scribble({12, 4}, dice.between(3, 6));
    for (auto& [x, y] : contour) {
      if (dice.one_in(3)) x = dice.extreme();
      if (dice.one_in(3)) y = dice.extreme();
    }
    ASSERT_TRUE(counts_right({contour}, {0, 0, 12, 4})) << "round " << round;
  }
}

// Each size of sorting network has its turn, and then winding sample by sample.
TEST_P(Outlines, MayCrowdARow) {
  for (int corners = 3; corners < 400; corners += corners / 6 + 1) {
    const Size size{dice.pick({3, 24}), 2};
    ASSERT_TRUE(counts_right({scribble(size, corners)}, Box::of(size))) << corners;
  }
}

TEST_P(Outlines, CountWindingsPastAByte) {
  const Contour triangle = scribble({4, 3}, 3);
  for (const int copies : {255, 256, 512})
    ASSERT_TRUE(counts_right(Polygon(copies, triangle), {0, 0, 4, 3})) << copies;
}

TEST_P(Outlines, WindAHeavyContourSixteenTimes) {
  for (int round = 0; round < 150; ++round) {
    const Size size{dice.between(1, 24), dice.between(1, 3)};
    Polygon polygon(dice.between(1, 5));
    for (Contour& contour : polygon) contour = scribble(size, dice.pick({3, 4, 5, 9, 40}));
    ASSERT_TRUE(weighs_right(polygon, dice.between(1, static_cast<int>(polygon.size())), size))
        << "round " << round;
  }
}

TEST_P(Outlines, CancelAHeavyContourWithExactlySixteenLightOnes) {
  for (const int copies : {14, 15, 16, 17, 32}) {
    for (int round = 0; round < 4; ++round) {
      Polygon polygon(copies, scribble({60, 2}, 3));
      polygon.emplace_back(polygon.front().rbegin(), polygon.front().rend());
      polygon.push_back(scribble({60, 2}, 3));
      ASSERT_TRUE(weighs_right(polygon, 2, {60, 2})) << copies;
    }
  }
}

// No estimate can tell on which side of such an edge those samples lie.
TEST_P(Outlines, MayPassThroughSamplesOnEveryRow) {
  for (int round = 0; round < 60; ++round) {
    const FixedPoint sample{{1928 + 3855 * dice.between(0, 16) + dice.between(-1, 1)},
                            {2185 + 4369 * dice.between(0, 14)}};
    const auto from_sample = [&](int x, int y) {
      return FixedPoint{{sample.x.raw + x * Fixed::kOne}, {sample.y.raw + y * Fixed::kOne}};
    };
    const Contour wedge{from_sample(12, 0), from_sample(12 + 6 * dice.between(-2, 2), 6),
                        from_sample(dice.between(0, 24), 6)};
    ASSERT_TRUE(counts_right({wedge}, {0, 0, 25, 7})) << "round " << round;
  }
}

TEST_P(Outlines, MayBeWiderThanSixteenBitsOfSamples) {
  for (const int width : {3839, 3840, 3841, 7700}) {
    Contour contour = scribble({width, 1}, 4);
    contour[0].x = {};
    contour[2].x = Fixed::whole(width);
    ASSERT_TRUE(counts_right({contour}, {dice.pick({0, 7}), 0, width, 2})) << width;
  }
}

TEST_P(Outlines, MayBeManyBandsHigh) {
  for (int round = 0; round < 8; ++round)
    ASSERT_TRUE(counts_right({scribble({5, 300}, 7)}, {0, round, 5, 300})) << "round " << round;
}

// A rectangle needs no edges, and rows between upright edges are listed once.
TEST_P(Outlines, MayBeMadeOfUprightRectangles) {
  for (int round = 0; round < 120; ++round) {
    const Size size = dice.pick<Size>({{9, 30}, {40, 14}, {3, 150}, {230, 3}});
    Polygon polygon(dice.between(1, 3));
    for (Contour& contour : polygon) {
      const auto [from, to] = std::array{dice.corner(size), dice.corner(size)};
      contour = {from, {to.x, from.y}, to, {from.x, to.y}};
      if (dice.one_in(4)) contour.push_back({dice.coordinate(size.width), {to.y.raw - 99999}});
      if (dice.one_in(2)) std::ranges::reverse(contour);
    }
    ASSERT_TRUE(counts_right(polygon, {round % 3, round % 2, size.width, size.height}))
        << "round " << round;
  }
}

}  // namespace
}  // namespace trapeze
