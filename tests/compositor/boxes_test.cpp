// Boxes of whole pixels have ways of their own. Each is held to the general way here.

#include "compositor/easel.h"
#include "reference/dice.h"

#include <array>
#include <vector>

namespace trapeze {
namespace {

using reference::Dice;

using Boxes = Easel;
TRAPEZE_ON_EVERY_TARGET(Boxes);
using BoxesOnTheCpu = Easel;
TRAPEZE_ON(BoxesOnTheCpu, rasterizer::kVectorTargets);

Trapezoid trapezoid_of(const Box& box) {
  const auto side = [](int x) {
    return Line{{Fixed::whole(x), Fixed::whole(0)}, {Fixed::whole(x), Fixed::whole(1)}};
  };
  return {Fixed::whole(box.top), Fixed::whole(box.bottom), side(box.left), side(box.right)};
}

Box box_within(Size size, int longest, Dice& dice) {
  return Box::of({dice.between(1, longest), dice.between(1, longest)},
                 {dice.between(-8, size.width - 1), dice.between(-8, size.height - 1)});
}

// They wait, and are drawn band by band. The same boxes as trapezoids are drawn one by one.
TEST_P(BoxesOnTheCpu, InLongRunsKeepTheirOrderAndTheImagesThatTheyRead) {
  constexpr Size kSize{1024, 520};
  constexpr SurfaceId kSheet{1};
  const auto picture = [&](int threads, bool as_trapezoids) {
    Dice dice(3);
    const auto backend = compositor::make_cpu_backend(threads);
    compositor::Context client(*backend);
    client.create_surface(kSheet, kSize, Format::argb32);
    const auto renew = [&](SurfaceId id, bool exists) {
      const Image image =
          dice.image({90, 70}, id == SurfaceId{2} ? Format::argb32 : Format::xrgb32);
      if (exists && dice.one_in(2)) {
        client.destroy_surface(id);
        exists = false;
      }
      if (!exists) client.create_surface(id, image.size(), image.format());
      client.write_pixels(id, {}, image.view());
    };
    for (const SurfaceId id : {SurfaceId{2}, SurfaceId{3}}) renew(id, false);
    for (int i = 0; i < 5000; ++i) {
      const SurfaceId image{dice.pick({2U, 3U})};
      if (dice.one_in(1500)) renew(image, true);
      const Box box = box_within(kSize, dice.pick({20, 20, 100}), dice);
      Composite request{kSheet,
                        dice.one_in(900) ? Operator::add : Operator::over,
                        box,
                        {premultiply(dice.color())}};
      if (dice.one_in(2)) {
        request.source = {SurfaceContent{image},
                          Transform::translation(dice.between(0, 9) - box.left, 3 - box.top)};
      }
      if (dice.one_in(3)) request.mask = {premultiply(dice.color())};
      const std::array shape{trapezoid_of(box)};
      if (as_trapezoids) request.geometry = shape;
      client.composite(request);
    }
    Image after(kSize);
    client.read_pixels(kSheet, {}, after.mutable_view());
    return after;
  };
  const Image expected = picture(1, true);
  EXPECT_TRUE(picture(1, false) == expected);
  EXPECT_TRUE(picture(2, false) == expected);
}

// Scalar code samples one pixel at a time.
TEST_P(Boxes, OfManyTilesHaveTheColoursOfTheirPixels) {
  Dice dice(4);
  for (int round = 0; round < 60; ++round) {
    const Size size = dice.pick<Size>({{1100, 3}, {150, 40}, {20, 70}});
    const std::vector<Stop> stops{{0, dice.color()}, {0.3, dice.color()}, {1, dice.color()}};
    const SurfaceContent image{upload(dice.image({dice.between(1, 300), dice.between(1, 30)}))};
    const Transform moved = Transform::translation(dice.real(-9, 9), dice.real(-9, 9));
    const Transform stretched =
        moved * Transform::scaling(dice.pick({2.0, dice.real(0.1, 2.1)}), dice.real(-1, 2));
    const std::array sources{
        Operand{LinearGradient{dice.point(0, 30), dice.point(30, 200), stops}, {}, Extend::pad},
        Operand{RadialGradient{{{30, 9}, 0}, {dice.point(0, 40), 90}, stops}, moved,
                Extend::repeat},
        Operand{LinearGradient{{0, dice.real(-5, 5)}, {0, dice.real(6, 60)}, stops}},
        Operand{SweepGradient{dice.point(0, 30), 0, 360, stops}},
        Operand{image, stretched, dice.pick({Extend::none, Extend::pad}), Extend::pad},
        Operand{image, stretched},
        Operand{image, moved * Transform::rotation(dice.real(0, 20))}};
    Composite request{.area = {dice.between(0, 15), dice.between(0, 1),
                               size.width - dice.between(0, 4), size.height},
                      .source = sources[round % sources.size()]};
    const Image dest = dice.image(size);
    ASSERT_EQ(draw(dest, request), draw_scalar(dest, request)) << round;

    // Runs that lie one under another are sampled in tiles too.
    const std::array shape{trapezoid_of(request.area)};
    request.geometry = shape;
    request.geometry_offset = {{dice.between(0, Fixed::kOne)}, {dice.between(0, Fixed::kOne)}};
    if (dice.one_in(2)) request.clip = ClipMask{upload(dice.image(size, Format::a8))};
    ASSERT_EQ(draw(dest, request), draw_scalar(dest, request)) << round;
  }
}

TEST_P(Boxes, UnderAClipOfFullAndEmptyStretchesTakeEachPixelsShare) {
  constexpr Size kSize{200, 4};
  Dice dice(5);
  for (int round = 0; round < 60; ++round) {
    Image clip = dice.image(kSize, Format::a8);
    for (int y = 0; y < kSize.height; ++y) {
      for (int x = 0; x < kSize.width; x += dice.between(0, 2)) {
        const Premultiplied level{dice.one_in(2) ? 0xFF000000 : 0};
        for (const int end = std::min(x + dice.between(1, 60), kSize.width); x < end; ++x)
          clip.set_pixel(x, y, level);
      }
    }
    Composite request{.op = dice.pick({Operator::over, Operator::src}),
                      .area = {dice.between(0, 9), 0, kSize.width, kSize.height},
                      .source = dice.one_in(2) ? Operand{premultiply(dice.color())}
                                               : Operand{SurfaceContent{upload(dice.image(kSize))}},
                      .clip = ClipMask{upload(clip)}};
    request.mask_blends = request.op == Operator::src;
    if (dice.one_in(2)) request.mask = {premultiply(dice.color())};
    const Image dest = dice.image(kSize);
    ASSERT_EQ(draw(dest, request), draw_scalar(dest, request)) << round;
  }
}

TEST_P(Boxes, OfGlyphsInAColourTakeTheSumOfTheirCoverage) {
  constexpr Size kSize{150, 20};
  Dice dice(6);
  for (int round = 0; round < 60; ++round) {
    std::vector<PlacedGlyph> run;
    for (unsigned id = dice.between(1, 6); id-- > 0;) {
      upload(GlyphId{id}, dice.image({dice.between(1, 40), dice.between(1, 12)}, Format::a8));
      run.push_back(
          {GlyphId{id}, {dice.between(-20, kSize.width), dice.between(-6, kSize.height)}});
    }
    Composite request{.op = dice.pick({Operator::over, Operator::src}),
                      .area = {dice.between(0, 40), dice.between(0, 3), dice.between(110, 150), 20},
                      .source = {premultiply(dice.color())},
                      .geometry = run};
    request.mask_blends = request.op == Operator::src;
    const Image dest = dice.image(kSize, dice.pick({Format::argb32, Format::xrgb32, Format::a8}));
    ASSERT_EQ(draw(dest, request), draw_scalar(dest, request)) << round;
  }
}

TEST(Mirror, CopiesItsAreaAsLastDrawn) {
  constexpr Size kSize{1100, 600};
  Dice dice(7);
  for (const Format format : {Format::argb32, Format::a8}) {
    const Image image = dice.image(kSize, format);
    for (const Box& area : {Box{3, 1, 1099, 599}, Box{-5, -5, 2000, 2000}, Box{7, 9, 40, 30}}) {
      const auto backend = compositor::make_cpu_backend(2);
      const auto original = backend->create_buffer(kSize, format);
      const auto copy = backend->create_buffer(kSize, format);
      backend->write(*original, {}, image.view());
      // This is still under way when the copy is asked for.
      const Composite wash{.source = {premultiply(Color::rgb(0x808080).faded(0.5))}};
      ASSERT_TRUE(backend->composite({wash, *original, original->bounds()}));
      backend->mirror(*copy, *original, area);

      const Box inside = intersection(area, Box::of(kSize));
      Image expected(inside.size(), format);
      Image copied(inside.size(), format);
      backend->read(*original, inside.origin(), expected.mutable_view());
      backend->read(*copy, inside.origin(), copied.mutable_view());
      EXPECT_TRUE(copied == expected);
    }
  }
}

}  // namespace
}  // namespace trapeze
