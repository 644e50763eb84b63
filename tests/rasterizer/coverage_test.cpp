#include "reference/coverage.h"
#include "compositor/easel.h"
#include "reference/dice.h"

#include <pixman.h>

#include <algorithm>
#include <bit>
#include <vector>

namespace trapeze {
namespace {

using reference::Counts;
using reference::Dice;
using Trapezoids = std::vector<Trapezoid>;

class Coverage : public Easel {
 protected:
  /// The alpha that the trapezoids leave in `box`, on a surface that ends where the box does.
  Counts rasterize(const Trapezoids& trapezoids, const Box& box, Depth depth = Depth::eight,
                   FixedPoint offset = {}) {
    const Image mask =
        draw(Image({box.right, box.bottom}, Format::a8), {.area = box,
                                                          .source = {premultiply(Color{})},
                                                          .geometry = trapezoids,
                                                          .geometry_offset = offset,
                                                          .depth = depth});
    Counts alphas;
    for (int y = box.top; y < box.bottom; ++y) {
      for (int x = box.left; x < box.right; ++x) alphas.push_back(mask.pixel(x, y).alpha());
    }
    return alphas;
  }

  static Counts expected(const Trapezoids& trapezoids, const Box& box, Depth depth = Depth::eight) {
    const int full = reference::samples_per_pixel(depth);
    Counts counts = reference::count_samples(trapezoids, box, depth);
    for (int& count : counts) count = std::min(count, full) * (255 / full);
    return counts;
  }
};
TRAPEZE_ON_EVERY_TARGET(Coverage);

Trapezoid moved(Trapezoid trapezoid, FixedPoint by) {
  trapezoid.top.raw += by.y.raw;
  trapezoid.bottom.raw += by.y.raw;
  for (FixedPoint* point :
       {&trapezoid.left.a, &trapezoid.left.b, &trapezoid.right.a, &trapezoid.right.b}) {
    *point = {{point->x.raw + by.x.raw}, {point->y.raw + by.y.raw}};
  }
  return trapezoid;
}

TEST_P(Coverage, EqualsTheReferenceForRandomTrapezoids) {
  Dice dice(1);
  for (int round = 0; round < 600; ++round) {
    const Size size{dice.between(1, 70), dice.between(1, 12)};
    const Box box{dice.between(0, size.width - 1) / 2, dice.between(0, size.height - 1) / 2,
                  size.width, size.height};
    const Depth depth = dice.one_in(4) ? dice.pick({Depth::one, Depth::four}) : Depth::eight;
    Trapezoids trapezoids(dice.between(1, 4));
    std::ranges::generate(trapezoids, [&] { return dice.trapezoid(size); });
    ASSERT_EQ(rasterize(trapezoids, box, depth), expected(trapezoids, box, depth))
        << "round " << round;
  }
}

TEST_P(Coverage, CountsSixteenBitsOnADeepSurface) {
  Dice dice(8);
  const Box box{0, 0, 4, 3};
  const auto deep_counts = [&](const Trapezoids& trapezoids) {
    const Image mask =
        draw(Image(box.size(), Format::a16),
             {.source = {premultiply(Color{})}, .geometry = trapezoids, .depth = Depth::sixteen});
    const auto* alphas = reinterpret_cast<const std::uint16_t*>(mask.bytes().data());
    return Counts(alphas, alphas + 12);
  };
  for (int round = 0; round < 20; ++round) {
    const Trapezoids trapezoids{dice.trapezoid(box.size())};
    ASSERT_EQ(deep_counts(trapezoids), reference::count_samples(trapezoids, box, Depth::sixteen));
  }
  // 65538 · 65535 is 65534 modulo 2^32.
  const Trapezoid pixel{
      {0}, Fixed::whole(1), {{{0}, {0}}, {{0}, {1}}}, {{{65536}, {0}}, {{65536}, {1}}}};
  EXPECT_EQ(deep_counts(Trapezoids(65538, pixel)).front(), 65535);
}

TEST_P(Coverage, GivesEachStripeThePixelAroundIt) {
  Dice dice(9);
  const Box box{0, 0, 20, 8};
  constexpr std::int32_t kThird = 21845;
  for (const auto& [stripes, red_shift] : {std::pair(Stripes::rgb, FixedPoint{{kThird}, {0}}),
                                           {Stripes::bgr, {{-kThird}, {0}}},
                                           {Stripes::vertical_rgb, {{0}, {kThird}}},
                                           {Stripes::vertical_bgr, {{0}, {-kThird}}}}) {
    for (int round = 0; round < 10; ++round) {
      const Trapezoid shape = dice.trapezoid(box.size());
      const Image lit = draw(Image(box.size()), {.source = {Premultiplied{0xFFFFFFFF}},
                                                 .geometry = std::span(&shape, 1),
                                                 .stripes = stripes});
      const Counts red = expected({moved(shape, red_shift)}, box);
      const Counts green = expected({shape}, box);
      const Counts blue = expected({moved(shape, {{-red_shift.x.raw}, {-red_shift.y.raw}})}, box);
      for (int i = 0; i < 160; ++i) {
        ASSERT_EQ(lit.pixel(i % 20, i / 20).argb,
                  green[i] * 0x01000100U + (red[i] << 16) + blue[i]);
      }
    }
  }
}

TEST_P(Coverage, IsExactForLinesThroughSamples) {
  Dice dice(2);
  const Box box{0, 0, 40, 16};
  const auto sample = [&] {
    return FixedPoint{{dice.between(0, 39) * Fixed::kOne + 1928 + 3855 * dice.between(0, 16)},
                      {dice.between(0, 15) * Fixed::kOne + 2185 + 4369 * dice.between(0, 14)}};
  };
  const auto line = [&] {
    // The second point is far off, so the sample is met only after many steps.
    const FixedPoint a = sample();
    const FixedPoint b = sample();
    const int reach = dice.pick({1, 7, 300});
    return Line{{{a.x.raw + (a.x.raw - b.x.raw) * reach}, {a.y.raw + (a.y.raw - b.y.raw) * reach}},
                b};
  };
  for (int round = 0; round < 300; ++round) {
    const Trapezoids trapezoids{{Fixed::whole(0), Fixed::whole(16), line(), line()}};
    ASSERT_EQ(rasterize(trapezoids, box), expected(trapezoids, box)) << "round " << round;
  }
}

TEST_P(Coverage, IsExactAtTheEndsOfFixedPoint) {
  Dice dice(3);
  const Box box{0, 0, 20, 6};
  for (int round = 0; round < 1500; ++round) {
    Trapezoid trapezoid = dice.trapezoid(box.size());
    auto& [top, bottom, left, right] = trapezoid;
    for (Fixed* value : {&top, &bottom, &left.a.x, &left.a.y, &left.b.x, &left.b.y, &right.a.x,
                         &right.a.y, &right.b.x, &right.b.y}) {
      if (dice.one_in(3)) *value = dice.extreme();
    }
    ASSERT_EQ(rasterize({trapezoid}, box), expected({trapezoid}, box)) << "round " << round;
  }
}

TEST_P(Coverage, IsExactAcrossBandsAndAtTheFarSidesOfASurface) {
  Dice dice(4);
  for (const Box& box : {Box{0, 0, 9, 700}, Box{32740, 0, 32767, 20}, Box{0, 32750, 20, 32767},
                         Box{0, 0, 4200, 3}}) {
    for (int round = 0; round < 4; ++round) {
      Trapezoids trapezoids(4);
      std::ranges::generate(trapezoids, [&] {
        return moved(dice.trapezoid({box.width() - 2, box.height() - 2}),
                     {Fixed::whole(box.left), Fixed::whole(box.top)});
      });
      ASSERT_EQ(rasterize(trapezoids, box), expected(trapezoids, box));
    }
  }
}

TEST_P(Coverage, AbuttingTrapezoidsSumToOne) {
  Dice dice(5);
  const Box box{0, 0, 40, 10};
  const auto upright = [](int x) { return Line{{Fixed::whole(x), {0}}, {Fixed::whole(x), {1}}}; };
  for (int round = 0; round < 100; ++round) {
    const Line seam{{dice.coordinate(40), Fixed::whole(-1)},
                    {dice.coordinate(40), Fixed::whole(11)}};
    const Fixed level{dice.between(0, 10 * Fixed::kOne)};
    Counts sum(400);
    for (const auto& [top, bottom] :
         {std::pair(Fixed{0}, level), std::pair(level, Fixed::whole(10))}) {
      for (const Trapezoid& piece :
           {Trapezoid{top, bottom, upright(-9), seam}, Trapezoid{top, bottom, seam, upright(50)}}) {
        std::ranges::transform(sum, rasterize({piece}, box), sum.begin(), std::plus{});
      }
    }
    ASSERT_EQ(sum, Counts(400, 255));
  }
}

TEST_P(Coverage, MovesWithWholePixelsAndIgnoresOrder) {
  Dice dice(6);
  const Box box{0, 0, 30, 12};
  for (int round = 0; round < 100; ++round) {
    const Trapezoid first = dice.trapezoid(box.size());
    const Trapezoid second = dice.trapezoid(box.size());
    const Counts original = rasterize({first, second}, box);

    const Offset by{dice.between(0, 300), dice.between(0, 30)};
    const FixedPoint offset{Fixed::whole(by.x), Fixed::whole(by.y)};
    EXPECT_EQ(rasterize({moved(first, offset), moved(second, offset)}, box.moved(by)), original);
    EXPECT_EQ(rasterize({first, second}, box.moved(by), Depth::eight, offset), original);

    const Trapezoid flipped{
        first.top, first.bottom, {first.left.b, first.left.a}, {first.right.b, first.right.a}};
    EXPECT_EQ(rasterize({second, flipped}, box), original);
  }
}

TEST_P(Coverage, SaturatesUnderManyOverlaps) {
  const Trapezoid half{
      {0}, Fixed::whole(1), {{{0}, {0}}, {{0}, {1}}}, {{{32768}, {0}}, {{32768}, {1}}}};
  EXPECT_EQ(rasterize({half}, {0, 0, 2, 1}), (Counts{8 * 15, 0}));
  EXPECT_EQ(rasterize(Trapezoids(70000, half), {0, 0, 2, 1}), (Counts{255, 0}));
}

TEST_P(Coverage, IsWithinOneLevelOfPixman) {
  Dice dice(7);
  constexpr int kSide = 64;
  for (int round = 0; round < 600; ++round) {
    const auto at = [&](int low, int high) {
      return Fixed{dice.between(low * Fixed::kOne, high * Fixed::kOne)};
    };
    const Fixed top = at(0, 30);
    const Fixed bottom = at(34, kSide);
    const Trapezoid trapezoid{top,
                              bottom,
                              {{at(0, 32), top}, {at(0, 32), bottom}},
                              {{at(32, kSide), top}, {at(32, kSide), bottom}}};

    std::vector<std::uint32_t> theirs(kSide * kSide / 4);
    pixman_image_t* image = pixman_image_create_bits(PIXMAN_a8, kSide, kSide, theirs.data(), kSide);
    const auto their_trapezoid = std::bit_cast<pixman_trapezoid_t>(trapezoid);
    pixman_rasterize_trapezoid(image, &their_trapezoid, 0, 0);
    pixman_image_unref(image);

    const Counts ours = rasterize({trapezoid}, {0, 0, kSide, kSide});
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(theirs.data());
    ASSERT_TRUE(std::equal(ours.begin(), ours.end(), bytes,
                           [](int a, int b) { return std::abs(a - b) <= 1; }))
        << "round " << round;
  }
}

}  // namespace
}  // namespace trapeze
