#include "reference/dice.h"
#include "tessellation/measure.h"

#include <trapeze/tessellator.h>
#include <trapeze/trigonometry.h>

#include <gtest/gtest.h>

#include <cmath>
#include <set>

namespace trapeze {
namespace {

using reference::Dice;
using Samples = std::set<std::pair<int, int>>;

/// One axis of a sample grid, as the pixel rules give it.
struct Axis {
  int count;
  int first;
  int step;

  Fixed at(int index) const { return {index / count * Fixed::kOne + first + index % count * step}; }
};

struct Grid {
  Depth depth;
  Axis x;
  Axis y;
};

constexpr Grid kSharp{Depth::one, {1, 32768, 0}, {1, 32768, 0}};
constexpr std::array kGrids{kSharp, Grid{Depth::four, {5, 6554, 13107}, {3, 10923, 21845}},
                            Grid{Depth::eight, {17, 1928, 3855}, {15, 2185, 4369}},
                            Grid{Depth::sixteen, {257, 128, 255}, {255, 129, 257}}};
constexpr int kSide = 20;

/// The columns and rows of those among the first samples that a stroke covers.
Samples samples_of(const Path& path, const Pen& pen, const Grid& grid = kSharp,
                   const Transform& transform = {}) {
  Tessellator tessellator;
  const auto trapezoids = tessellator.stroke(
      path, pen, {.transform = transform, .flatness = 0.1 / grid.x.count, .depth = grid.depth});
  Samples samples;
  for (int y = 0; y < kSide; ++y) {
    for (int x = 0; x < kSide; ++x) {
      if (reference::count_at(trapezoids, {grid.x.at(x), grid.y.at(y)}) > 0) samples.emplace(x, y);
    }
  }
  return samples;
}

/// Whether one 8-connected group of the samples comes near to every one of `stations`.
bool has_chain_through(Samples samples, const std::vector<Point>& stations) {
  while (!samples.empty()) {
    std::vector group{samples.extract(samples.begin()).value()};
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (int k = 0; k < 9; ++k) {
        const std::pair next(group[i].first + k % 3 - 1, group[i].second + k / 3 - 1);
        if (samples.erase(next) > 0) group.push_back(next);
      }
    }
    const auto is_near = [&](Point station) {
      return std::ranges::any_of(group, [&](const auto& sample) {
        return length(Point{sample.first + 0.5, sample.second + 0.5} - station) < 2;
      });
    };
    if (std::ranges::all_of(stations, is_near)) return true;
  }
  return false;
}

TEST(Hairline, ThinStrokesAreUnbrokenOnEveryGridUnderAnyTransform) {
  Dice dice(1);
  for (int round = 0; round < 1200; ++round) {
    const Grid& grid = kGrids[round % 4];
    const double span = dice.pick({0.01, 1.5, 14.0, 14.0});
    const bool on_lattice = dice.one_in(4);  // Where paths run through the tips of diamonds.
    std::vector<Point> p(4);
    for (Point& point : p) {
      point =
          Point{3, 3} + (on_lattice ? Point{dice.between(0, 28) / 2.0, dice.between(0, 28) / 2.0}
                                    : dice.point(0, span));
    }
    Path in_samples = Path().move_to(p[0]);
    if (dice.one_in(2)) {
      in_samples.cubic_to(p[1], p[2], p[3]);
      p = {p[0], (p[0] + p[1] * 3 + p[2] * 3 + p[3]) / 8, p[3]};
    } else {
      in_samples.line_to(p[1]).line_to(p[2]).line_to(p[3]);
    }

    const Transform transform =
        dice.one_in(2)
            ? Transform{}
            : Transform::rotation(dice.real(0, 360)) *
                  Transform::scaling(dice.pick({-3.0, 0.01, 1.0}), dice.pick({0.1, 1.0}));
    const Path path =
        Path().add_path(in_samples, transform.inverse().value() *
                                        Transform::scaling(1.0 / grid.x.count, 1.0 / grid.y.count));
    Pen pen{dice.pick({1e-12, 0.05, 0.5, 1.0}) / grid.x.count, dice.pick({Cap::butt, Cap::round}),
            dice.pick({Join::miter, Join::bevel})};
    if (pen.width * grid.x.count > 0.3 && span < 1) pen.cap = Cap::round;  // Short, but not thin.
    if (dice.one_in(5)) pen.brush = {Path().add_ellipse({}, {pen.width / 2, pen.width / 50})};
    ASSERT_TRUE(has_chain_through(samples_of(path, pen, grid, transform), p)) << round;
  }
}

TEST(Hairline, ASharpLineTakesTheNearestPixelOfEachColumn) {
  Dice dice(2);
  for (int round = 0; round < 100; ++round) {
    const Point from{2, dice.real(3, 17)};
    const Point to{18, dice.real(3, 17)};
    Samples expected;
    for (int x = 2; x < 18; ++x) expected.emplace(x, from.y + (to.y - from.y) * (x - 1.5) / 16);
    ASSERT_EQ(samples_of(Path().move_to(from).line_to(to), {0.01}), expected);
  }
}

TEST(Hairline, ASharpStippleKeepsItsGaps) {
  Pen pen{0.1};
  pen.set_stipple({true, false});
  EXPECT_EQ(samples_of(Path().move_to({2, 5.5}).line_to({8, 5.5}), pen),
            (Samples{{2, 5}, {4, 5}, {6, 5}}));
}

TEST(Hairline, DashesFinerThanTheSamplesMergeIntoALine) {
  const Path line = Path().move_to({2.2, 3.1}).line_to({17, 12.7});
  EXPECT_TRUE(has_chain_through(samples_of(line, {.width = 1e-3, .dashes = {1e-3}}),
                                {{2.2, 3.1}, {17, 12.7}}));
}

TEST(Hairline, ADotShowsOnlyIfItHasCapsAndAWidth) {
  const Path dot = Path().move_to({4.1, 7.9}).close();
  EXPECT_EQ(samples_of(dot, {0.01, Cap::round}), (Samples{{4, 7}}));
  EXPECT_EQ(samples_of(dot, {0.01, Cap::butt}), Samples{});
  EXPECT_EQ(samples_of(dot, {0, Cap::round}), Samples{});
}

TEST(Hairline, StrokesThatAreWideEnoughDoNotDependOnTheDepth) {
  const Path path = Path().move_to({}).cubic_to({30, 0}, {0, 20}, {9, 2}).line_to({9.1, 2.1});
  Tessellator first;
  Tessellator second;
  EXPECT_TRUE(std::ranges::equal(first.stroke(path, {1.15}, {.depth = Depth::one}),
                                 second.stroke(path, {1.15}, {.depth = Depth::sixteen})));
}

}  // namespace
}  // namespace trapeze
