// What the imprecise mode still promises: X Render's four invariants, and a picture near the
// precise.

#include "compositor/easel.h"
#include "reference/dice.h"

#include <algorithm>
#include <random>
#include <vector>

namespace trapeze {
namespace {

using Trapezoids = std::vector<Trapezoid>;
constexpr Size kTile{36, 14};

class Imprecise : public Easel {
 protected:
  Image coverage(const Trapezoids& shape, const Image& dest = Image(kTile, Format::a8),
                 Depth depth = Depth::eight) {
    return draw(dest, {.op = Operator::add,
                       .source = {premultiply(Color{})},
                       .geometry = shape,
                       .depth = depth,
                       .mode = Mode::imprecise});
  }

  Trapezoids some_trapezoids() {
    Trapezoids shape(dice.between(1, 5));
    std::ranges::generate(shape, [&] { return dice.trapezoid(kTile); });
    return shape;
  }

  /// Pieces that tile the whole surface. The two sides of a cut are split at different heights.
  Trapezoids shattered() {
    const Fixed top = Fixed::whole(-1);
    const Fixed bottom = Fixed::whole(kTile.height + 1);
    const auto cut = [&](int from, int to) {
      const auto x = [&] { return Fixed{dice.between(from << 16, to << 16)}; };
      return Line{{x(), top}, {x(), bottom}};
    };
    const std::array cuts{cut(-9, -1), cut(0, 12), cut(12, 24), cut(24, 36), cut(37, 45)};
    Trapezoids pieces;
    for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
      const Fixed split{dice.between(top.raw, bottom.raw)};
      pieces.push_back({top, split, cuts.at(i), cuts.at(i + 1)});
      pieces.push_back({split, bottom, cuts.at(i), cuts.at(i + 1)});
    }
    return pieces;
  }

  static int largest_difference(const Image& a, const Image& b) {
    int largest = 0;
    for (std::size_t i = 0; i < a.bytes().size(); ++i) {
      largest = std::max(largest,
                         std::abs(static_cast<int>(a.bytes()[i]) - static_cast<int>(b.bytes()[i])));
    }
    return largest;
  }

  reference::Dice dice{1};
};
TRAPEZE_ON_BOTH_BACK_ENDS(Imprecise);

TEST_P(Imprecise, AbuttingEdgesSumToOneInOneRequestOrMany) {
  for (int round = 0; round < 40; ++round) {
    const Trapezoids pieces = shattered();
    Image sum(kTile, Format::a8);
    std::vector<int> totals(sum.bytes().size());
    for (const Trapezoid& piece : pieces) {
      sum = coverage({piece}, sum);
      const Image alone = coverage({piece});
      for (std::size_t i = 0; i < totals.size(); ++i)
        totals[i] += static_cast<int>(alone.bytes()[i]);
    }
    ASSERT_THAT(totals, testing::Each(255)) << round;
    ASSERT_TRUE(std::ranges::all_of(sum.bytes(), [](std::byte b) { return b == std::byte{255}; }));
    ASSERT_EQ(coverage(pieces), sum) << round;
  }
}

TEST_P(Imprecise, AWholePixelTranslationMovesThePixelsAndChangesNone) {
  const SurfaceId picture = upload(dice.image({7, 5}));
  for (int round = 0; round < 60; ++round) {
    const Trapezoids shape = some_trapezoids();
    const Transform map{0.75, 0.25, -0.5, 0.625, dice.between(0, 64) / 16.0, 1};
    const Offset by{dice.between(1, 40), dice.between(1, 12)};
    const auto drawn_at = [&](Offset at) {
      return draw(Image({kTile.width + at.x, kTile.height + at.y}),
                  {.source = {SurfaceContent{picture}, map * Transform::translation(-at.x, -at.y),
                              Extend::repeat, Extend::reflect},
                   .geometry = shape,
                   .geometry_offset = {Fixed::whole(at.x), Fixed::whole(at.y)},
                   .mode = Mode::imprecise});
    };
    const Image here = drawn_at({});
    const Image there = drawn_at(by);
    for (int y = 0; y < kTile.height; ++y) {
      for (int x = 0; x < kTile.width; ++x) {
        ASSERT_EQ(there.pixel(x + by.x, y + by.y), here.pixel(x, y)) << round;
      }
    }
  }
}

TEST_P(Imprecise, SharpEdgesCoverAPixelWhollyOrNotAtAll) {
  std::set<std::byte> levels;
  for (int round = 0; round < 100; ++round) {
    const Image mask = coverage(some_trapezoids(), Image(kTile, Format::a8), Depth::one);
    levels.insert(mask.bytes().begin(), mask.bytes().end());
  }
  EXPECT_EQ(levels, (std::set{std::byte{0}, std::byte{255}}));
}

TEST_P(Imprecise, TheOrderOfTrapezoidsDoesNotMatter) {
  std::mt19937 engine(1);
  for (int round = 0; round < 100; ++round) {
    Trapezoids shape = some_trapezoids();
    const Image first = coverage(shape);
    std::ranges::shuffle(shape, engine);
    ASSERT_EQ(coverage(shape), first) << round;
  }
}

// On the coarse grid the two modes count the same samples, so what is left is the driver's
// rounding.
TEST_P(Imprecise, TheDriversBlendingAndFilteringStayNearThePreciseResult) {
  for (int round = 0; round < 84; ++round) {
    const Image dest = dice.image(kTile, dice.pick({Format::argb32, Format::xrgb32, Format::a8}));
    const Trapezoids shape = some_trapezoids();
    const auto extend = [&] { return static_cast<Extend>(dice.between(0, 3)); };
    Composite request{
        .op = static_cast<Operator>(round % (static_cast<int>(Operator::saturate) + 1)),
        .source = {SurfaceContent{upload(dice.image({9, 6}))},
                   Transform{dice.real(-2, 2), 0.2, 0.1, dice.real(-1, 1), 2.3, 0.6}, extend(),
                   extend()},
        .geometry = shape,
        .depth = Depth::four,
        .component_alpha = dice.one_in(2),
        .mask_blends = dice.one_in(2)};
    if (dice.one_in(2)) request.mask = {SurfaceContent{upload(dice.image(kTile))}};
    if (dice.one_in(2)) request.clip = {upload(dice.image(kTile, Format::a8))};
    const Image precise = draw_scalar(dest, request);
    request.mode = Mode::imprecise;
    ASSERT_LE(largest_difference(draw(dest, request), precise), 4) << round;
  }
}

}  // namespace
}  // namespace trapeze
