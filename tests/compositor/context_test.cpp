#include "compositor/easel.h"
#include "reference/dice.h"

#include <trapeze/error.h>
#include <trapeze/limits.h>

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <future>
#include <vector>

namespace trapeze {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

using Commands = Easel;
TRAPEZE_ON_BOTH_BACK_ENDS(Commands);

TEST_P(Commands, ABadRequestNamesItsFieldAndChangesNothing) {
  const Image before = reference::Dice(1).image({4, 4});
  const SurfaceId target = upload(before);
  const SurfaceId missing{99};
  const std::vector<PlacedGlyph> unknown_glyph{{GlyphId{3}}};
  const std::vector<Stop> falling{{0.6, {}}, {0.5, {}}};
  const std::vector<std::pair<const char*, std::function<void(Composite&)>>> faults{
      {"target: there is no surface 99", [&](Composite& c) { c.target = missing; }},
      {"op: operator 200", [](Composite& c) { c.op = Operator{200}; }},
      {"depth", [](Composite& c) { c.depth = Depth{9}; }},
      {"source: there is no surface", [&](Composite& c) { c.source = {SurfaceContent{missing}}; }},
      {"source: extend",
       [&](Composite& c) {
         c.source = {SurfaceContent{target}, {}, Extend{7}};
       }},
      {"mask: the transform",
       [&](Composite& c) {
         c.mask = {SurfaceContent{target}, Transform{std::nan("")}};
       }},
      {"stops", [](Composite& c) { c.source = {LinearGradient{}}; }},
      {"never fall",
       [&](Composite& c) {
         c.source = {LinearGradient{{}, {1, 1}, falling}};
       }},
      {"radius",
       [&](Composite& c) {
         c.source = {RadialGradient{{{}, -1}, {}, falling}};
       }},
      {"each side of a kernel",
       [&](Composite& c) {
         c.source = {SurfaceContent{target, {}, Kernel{}}};
       }},
      {"sigma",
       [&](Composite& c) {
         c.source = {SurfaceContent{target, {}, Blur{-1, 0}}};
       }},
      {"glyphs: there is no glyph 3", [&](Composite& c) { c.geometry = unknown_glyph; }},
      {"geometry: there is no shape 5", [](Composite& c) { c.geometry = ShapeId{5}; }},
      {"clip: (2147483647, 0)",
       [&](Composite& c) {
         c.clip = {target, {2147483647, 0}};
       }},
  };
  for (const auto& [cause, spoil] : faults) {
    Composite request{.target = target, .op = Operator::clear, .area = {0, 0, 4, 4}};
    spoil(request);
    EXPECT_THAT([&] { context.composite(request); }, ThrowsMessage<Error>(HasSubstr(cause)));
  }
  EXPECT_EQ(download(target), before);
}

TEST_P(Commands, SurfacesAndTransfersAreChecked) {
  const SurfaceId id = upload(Image({4, 4}));
  EXPECT_THROW(context.create_surface(id, {1, 1}, Format::a8), Error);
  EXPECT_THROW(context.create_surface(SurfaceId{7}, {0, 1}, Format::a8), Error);
  EXPECT_THROW(context.create_surface(SurfaceId{7}, {32767, 32767}, Format::a8), Error);
  EXPECT_THROW(context.write_pixels(id, {1, 0}, Image({4, 4}).view()), Error);
  EXPECT_THROW(context.write_pixels(id, {}, Image({4, 4}, Format::a8).view()), Error);
  EXPECT_EQ(context.usage().bytes, compositor::footprint({4, 4}, Format::argb32));
  context.destroy_surface(id);
  EXPECT_THROW(context.destroy_surface(id), Error);
}

TEST_P(Commands, AKeptShapeDrawsAsItsTrapezoidsDo) {
  reference::Dice dice(2);
  std::vector<Trapezoid> trapezoids(8);
  for (Trapezoid& trapezoid : trapezoids) {
    trapezoid = dice.trapezoid({20, 20});
    context.extend_shape(ShapeId{1}, {&trapezoid, 1});
  }
  Composite request{.source = {premultiply({9, 99, 199, 128})}, .geometry = trapezoids};
  const Image direct = draw(Image({20, 20}), request);
  request.geometry = ShapeId{1};
  EXPECT_EQ(draw(Image({20, 20}), request), direct);
  EXPECT_NE(direct, Image({20, 20}));
}

TEST_P(Commands, GlyphsAddIntoOneMask) {
  reference::Dice dice(3);
  const Size size{50, 20};
  for (int round = 0; round < 60; ++round) {
    const bool components = round % 2 == 0;
    Image sum(size);
    std::vector<PlacedGlyph> run;
    for (std::uint32_t id = 0; id < 6; ++id) {
      const Image glyph = dice.image({dice.between(1, 20), dice.between(1, 9)},
                                     components && id % 2 == 0 ? Format::argb32 : Format::a8);
      context.write_glyph(GlyphId{id}, glyph.view());
      run.push_back({GlyphId{id}, {dice.between(-15, 55), dice.between(-8, 22)}});
      const Operand placed{SurfaceContent{upload(glyph)},
                           Transform::translation(-run.back().origin.x, -run.back().origin.y)};
      sum = draw(sum, {.op = Operator::add,
                       .source = {Premultiplied{0xFFFFFFFF}},
                       .mask = placed,
                       .component_alpha = true});
    }
    const Image dest = dice.image(size);
    Composite request{.op = dice.pick({Operator::over, Operator::in}),
                      .area = {3, 1, 45, 19},
                      .source = {premultiply(dice.color())},
                      .geometry = run};
    const Image actual = draw(dest, request);
    request.geometry = Everywhere{};
    request.mask = Operand{SurfaceContent{upload(sum)}};
    request.component_alpha = true;
    ASSERT_EQ(actual, draw(dest, request)) << "round " << round;
  }
}

TEST_P(Commands, GlyphsThatMissTheAreaCoverNothing) {
  reference::Dice dice(4);
  context.write_glyph(GlyphId{0}, dice.image({3, 3}, Format::a8).view());
  const std::vector<PlacedGlyph> run{{GlyphId{0}, {-9, -9}}};
  const Composite request{.op = Operator::in,
                          .area = {0, 0, 4, 4},
                          .source = {Premultiplied{0xFFFFFFFF}},
                          .geometry = run};
  EXPECT_EQ(draw(dice.image({4, 4}), request), Image({4, 4}));
}

TEST_P(Commands, GlyphsStayWithinTheirBound) {
  const Image largest({limits::kGlyphSide, limits::kGlyphSide});
  const auto fitting = static_cast<std::uint32_t>(limits::kGlyphBytes / largest.bytes().size());
  for (std::uint32_t id = 0; id < fitting; ++id) context.write_glyph(GlyphId{id}, largest.view());
  EXPECT_THROW(context.write_glyph(GlyphId{fitting}, largest.view()), Error);
  context.destroy_glyph(GlyphId{0});
  context.write_glyph(GlyphId{fitting}, largest.view());
  EXPECT_EQ(context.usage().bytes, limits::kGlyphBytes);
  EXPECT_THROW(context.write_glyph(GlyphId{limits::kGlyphs}, largest.view()), Error);
}

TEST_P(Commands, TheBytesDoNotDependOnTheThreads) {
  reference::Dice dice(4);
  const Size size{530, 500};
  const std::vector<Stop> stops{{0, {255, 0, 9, 200}}, {1, {5, 5, 255, 90}}};
  const Image before = dice.image(size);
  const Image glyph = dice.image({200, 200}, Format::a8);
  const std::vector<PlacedGlyph> run{{GlyphId{0}, {-9, -9}}, {GlyphId{0}, {400, 300}}};
  std::vector<Trapezoid> shape(12);
  for (Trapezoid& trapezoid : shape) trapezoid = dice.trapezoid(size);
  constexpr SurfaceId kTarget{1};

  const auto picture = [&](int threads) {
    const auto shared = compositor::make_cpu_backend(threads);
    compositor::Context client(*shared);
    client.create_surface(kTarget, size, Format::argb32);
    client.write_pixels(kTarget, {}, before.view());
    client.write_glyph(GlyphId{0}, glyph.view());
    for (const Geometry& geometry : std::vector<Geometry>{Everywhere{}, shape, run}) {
      for (const Operator op : {Operator::over, Operator::atop_reverse, Operator::screen}) {
        Composite request{
            kTarget, op, Box::of(size), {RadialGradient{{{99, 99}, 0}, {{200, 200}, 300}, stops}}};
        request.geometry = geometry;
        if (op == Operator::screen)
          request.source = {SurfaceContent{kTarget}, Transform::rotation(9)};
        client.composite(request);
        client.composite(
            {kTarget, Operator::over_reverse, Box::of(size), {premultiply({9, 99, 9, 99})}});
      }
    }
    Image after(size);
    client.read_pixels(kTarget, {}, after.mutable_view());
    return after;
  };
  EXPECT_TRUE(picture(2) == picture(1));
  EXPECT_TRUE(picture(7) == picture(1));
}

TEST_P(Commands, ManySmallRequestsOnLargeTargetsKeepTheirOrderOnAnyThreads) {
  const Size size{2048, 1024};
  const auto shared = compositor::make_cpu_backend(0);
  const auto picture = [&](compositor::Backend& on) {
    reference::Dice dice(5);
    compositor::Context client(on);
    for (const SurfaceId id : {SurfaceId{1}, SurfaceId{2}})
      client.create_surface(id, size, Format::argb32);
    for (int i = 0; i < 3000; ++i) {
      // The lists go out of scope at once, so a request that waits must have copied them.
      const std::vector<Stop> stops{{0, dice.color()}, {1, dice.color()}};
      const std::vector shape{dice.trapezoid({60, 60}), dice.trapezoid({60, 60})};
      const Offset at{dice.between(0, 100), dice.between(-30, 1000)};
      Composite request{SurfaceId{i % 1000 < 900 ? 1U : 2U},
                        dice.pick({Operator::over, Operator::xor_, Operator::in}),
                        Box::of({70, 70}, at),
                        {LinearGradient{{}, {150, 0}, stops}}};
      request.geometry = shape;
      request.geometry_offset = {Fixed::whole(at.x), Fixed::nearest(at.y + dice.real(0, 1))};
      request.stripes = dice.pick({Stripes::none, Stripes::vertical_rgb});
      if (dice.one_in(700)) request.source = {SurfaceContent{SurfaceId{dice.pick({1U, 2U})}}};
      client.composite(request);
    }
    client.composite({SurfaceId{1}, Operator::over, Box::of(size), {SurfaceContent{SurfaceId{2}}}});
    client.composite({SurfaceId{2}, Operator::clear, Box::of(size)});
    client.destroy_surface(SurfaceId{2});
    Image after(size);
    client.read_pixels(SurfaceId{1}, {}, after.mutable_view());
    return after;
  };
  const Image alone = picture(*compositor::make_cpu_backend());
  auto rival = std::async(std::launch::async, picture, std::ref(*shared));
  EXPECT_TRUE(picture(*shared) == alone);
  EXPECT_TRUE(rival.get() == alone);
}

TEST(Colors, UnpremultiplyingLosesNothing) {
  for (std::uint32_t alpha = 0; alpha < 256; ++alpha) {
    for (std::uint32_t blue = 0; blue <= alpha; ++blue) {
      const Premultiplied pixel{alpha << 24 | blue};
      ASSERT_EQ(premultiply(unpremultiply(pixel)), pixel);
    }
  }
}

}  // namespace
}  // namespace trapeze
