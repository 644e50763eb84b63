#include "reference/dice.h"
#include "tessellation/measure.h"

#include <trapeze/error.h>
#include <trapeze/tessellator.h>

#include <gtest/gtest.h>

#include <cmath>

namespace trapeze {
namespace {

class Query : public testing::Test {
 protected:
  Path scribble() {
    const auto somewhere = [&] { return dice.point(0, 12); };
    Path path = Path().move_to(somewhere());
    for (int i = 0; i < 4; ++i) path.line_to({1.5 * dice.between(0, 8), 1.5 * dice.between(0, 8)});
    const std::array p{somewhere(), somewhere(), somewhere()};
    return path.cubic_to(p[0], p[1], p[2]);
  }

  Pen some_pen() {
    Pen pen{dice.pick({0.01, 1.0, 3.0}), dice.pick({Cap::butt, Cap::round, Cap::triangle})};
    if (dice.one_in(3)) pen.dashes = {3, 2};
    if (dice.one_in(4)) pen.brush = {Path().add_rect({1, 0, 1, 2}).add_circle({{-1, 0}, 1})};
    return pen;
  }

  Tessellator tessellator;
  reference::Dice dice{1};
};

TEST_F(Query, HitsAreThePixelsThatSharpEdgesDraw) {
  const Box box{0, 0, 12, 12};
  const Tessellation how{.view = box, .depth = Depth::one};
  for (int round = 0; round < 30; ++round) {
    const Path path = scribble();
    const Pen pen = some_pen();
    const FillRule rule = dice.pick({FillRule::nonzero, FillRule::evenodd});
    const auto filled = reference::count_samples(tessellator.fill(path, rule, how), box, how.depth);
    const auto inked = reference::count_samples(tessellator.stroke(path, pen, how), box, how.depth);
    for (int y = 0; y < 12; ++y) {
      for (int x = 0; x < 12; ++x) {
        ASSERT_EQ(tessellator.hits({x + 0.5, y + 0.5}, path, rule, how), filled[y * 12 + x] == 1);
        ASSERT_EQ(tessellator.hits({x + 0.5, y + 0.5}, path, pen, how), inked[y * 12 + x] == 1);
      }
    }
  }
}

TEST_F(Query, TopAndLeftEdgesAreHitAndNothingBeyondTheView) {
  const Path box = Path().add_rect({0, 0, 4, 4});
  EXPECT_TRUE(tessellator.hits({0, 0}, box, FillRule::nonzero));
  EXPECT_FALSE(tessellator.hits({4, 2}, box, FillRule::nonzero));
  EXPECT_FALSE(tessellator.hits({2, 4}, box, FillRule::nonzero));
  EXPECT_FALSE(tessellator.hits({3, 3}, box, FillRule::nonzero, {.view = {0, 0, 2, 2}}));
  EXPECT_FALSE(tessellator.hits({1e30, 2}, box, FillRule::nonzero));
  EXPECT_THROW(tessellator.hits({std::nan(""), 2}, box, FillRule::nonzero), Error);
}

TEST_F(Query, AnOutlineFillsToItsStrokeUnderEitherRule) {
  const Tessellation how{Transform::rotation(20) * Transform::scaling(9, -4)};
  Tessellator other;
  for (int round = 0; round < 60; ++round) {
    const Path path = scribble();
    const Pen pen = some_pen();
    const Path outline = tessellator.outline(path, pen, how);
    const auto stroked = tessellator.stroke(path, pen, how);
    for (const FillRule rule : {FillRule::nonzero, FillRule::evenodd}) {
      const auto filled = other.fill(outline, rule, how);
      ASSERT_NEAR(area_of(filled), area_of(stroked), 0.01);
      for (int probe = 0; probe < 30; ++probe) {
        const Point point = how.transform(dice.point(0, 12));
        ASSERT_EQ(layers_at(filled, point), layers_at(stroked, point));
      }
    }
  }
}

TEST_F(Query, TheOutlineOfACrossHasTwelveCornersAndThatOfAFrameEight) {
  const Path cross = Path().move_to({0, 5}).line_to({10, 5}).move_to({5, 0}).line_to({5, 10});
  EXPECT_EQ(tessellator.outline(cross, {2}).points().size(), 12U);
  EXPECT_EQ(tessellator.outline(Path().add_rect({0, 0, 9, 9}), {2}).points().size(), 8U);
}

TEST_F(Query, BoundsTakeInCapsMitersAndTheTransform) {
  const Path line = Path().move_to({10, 20}).line_to({40, 20});
  EXPECT_EQ(tessellator.bounds(line, {4}), (Rect{10, 18, 30, 4}));
  EXPECT_EQ(tessellator.bounds(line, {4, Cap::triangle}, {Transform::scaling(2, 1)}),
            (Rect{16, 18, 68, 4}));
  const Path roof = Path().move_to({-30, 40}).line_to({}).line_to({30, 40});
  EXPECT_NEAR(tessellator.bounds(roof, {6}).y, -5, 1e-4);
  EXPECT_EQ(tessellator.bounds(line, {0}), Rect{});
}

}  // namespace
}  // namespace trapeze
