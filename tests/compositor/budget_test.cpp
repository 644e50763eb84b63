#include "compositor/easel.h"
#include "reference/dice.h"

#include <trapeze/error.h>

#include <gmock/gmock.h>

#include <map>
#include <string>
#include <vector>

namespace trapeze {
namespace {

using testing::ContainsRegex;
using testing::ThrowsMessage;

constexpr std::uint64_t kMillion = 1'000'000;
constexpr Size kScreen{1024, 768};

/// As high as the target, with sides that move `run` pixels on the way.
Trapezoid tall(int run) {
  const Fixed bottom = Fixed::whole(kScreen.height);
  const auto side = [&](int x) {
    return Line{{Fixed::whole(x), {}}, {Fixed::whole(x + run), bottom}};
  };
  return {{}, bottom, side(0), side(900)};
}

class Budgets : public Easel {
 protected:
  auto drawing(Composite request) {
    request.target = target;
    request.area = Box::of(kScreen);
    return [this, request] { context.composite(request); };
  }
  Operand tiled(Quality quality, const Projection& to_content, const Filter& filter = {}) const {
    return {SurfaceContent{picture, quality, filter}, to_content, Extend::pad, Extend::pad};
  }

  Image before = reference::Dice(1).image(kScreen);
  SurfaceId target = upload(before);
  SurfaceId picture = upload(before);
  Operand red{Premultiplied{0xFFFF0000}};
};
TRAPEZE_ON_BOTH_BACK_ENDS(Budgets);

TEST_P(Budgets, EachCostlyKindOfRequestIsRefusedAndDrawsNothing) {
  const std::vector<double> weights(127 * 127, 1e-5);
  const std::vector<Stop> stops(4096, {0.5, {}});
  const std::vector<Trapezoid> many(20'000, tall(0));
  const std::vector<Trapezoid> shallow(1000, tall(30'000));
  const std::vector<Trapezoid> few(200, tall(1));
  context.extend_shape(ShapeId{1}, many);
  context.write_glyph(GlyphId{0}, Image({256, 256}, Format::a8).view());
  const std::vector<PlacedGlyph> run(60'000);
  const Operand small_shrink = tiled(Quality::best, Transform::scaling(1.1, 1.1));

  context.set_budget({.work = 64 * kMillion});
  const std::map<std::string, Composite> costly{
      {"shrink", {.source = tiled(Quality::best, Transform::scaling(32, 32))}},
      {"mask", {.source = red, .mask = tiled(Quality::best, Transform::scaling(32, 32))}},
      {"perspective", {.source = tiled(Quality::best, {Transform::scaling(9, 9), 1e-4, 0, 1})}},
      {"kernel", {.source = tiled(Quality::good, {}, Kernel{{127, 127}, weights})}},
      {"blur", {.source = tiled(Quality::good, {}, Blur{1000, 1000})}},
      {"stops", {.source = {SweepGradient{{}, 0, 360, stops}}}},
      {"rows", {.source = red, .geometry = many}},
      {"kept rows", {.source = red, .geometry = ShapeId{1}}},
      {"shallow", {.source = red, .geometry = shallow}},
      {"deep", {.source = red, .geometry = few, .depth = Depth::sixteen}},
      {"glyphs", {.source = red, .geometry = run}}};
  for (const auto& [name, request] : costly) {
    EXPECT_THAT(drawing(request),
                ThrowsMessage<Error>(ContainsRegex("^work: [0-9]+ million units exceed the "
                                                   "request's work quota of 64 million$")))
        << name;
  }
  EXPECT_EQ(download(target), before);

  EXPECT_NO_THROW(drawing({.source = small_shrink})());
  EXPECT_NO_THROW(drawing({.source = tiled(Quality::best, {Transform{}, 1e-4, 0, 1})})());
  EXPECT_NO_THROW(drawing({.source = tiled(Quality::good, {}, Blur{5, 5})})());
  EXPECT_NO_THROW(drawing({.source = red, .geometry = few})());
}

TEST_P(Budgets, EachKindOfTemporaryCountsAgainstMemory) {
  const std::vector<Trapezoid> one{tall(0)};
  const std::vector<Trapezoid> many(50'000);
  const std::map<std::string, Composite> large{
      {"filter", {.source = tiled(Quality::good, {}, Blur{1, 1})}},
      {"own source", {.source = {SurfaceContent{target}}}},
      {"own clip", {.source = red, .clip = ClipMask{target}}},
      {"stripes", {.source = red, .geometry = one, .stripes = Stripes::rgb}},
      {"edges", {.source = red, .geometry = many}}};
  for (const auto& [name, request] : large) {
    context.set_budget({.scratch_bytes = 2 * kMillion});
    EXPECT_THAT(drawing(request), ThrowsMessage<Error>(ContainsRegex("^memory: .*memory quota")))
        << name;
    context.set_budget({.scratch_bytes = 64 * kMillion});
    EXPECT_NO_THROW(drawing(request)()) << name;
  }
}

TEST_P(Budgets, AClientWithNoMemoryLeftCanStillDraw) {
  context.set_budget({.scratch_bytes = 0});
  const std::vector<Trapezoid> shape(100, tall(0));
  drawing({.source = red, .geometry = shape})();
  EXPECT_EQ(download(target).pixel(5, 5), Premultiplied{0xFFFF0000});
}

TEST_P(Budgets, OnlyThePixelsThatARequestReachesAreCharged) {
  context.set_budget({.work = 64 * kMillion});
  Trapezoid speck = tall(0);
  speck.bottom = Fixed::whole(1);
  EXPECT_NO_THROW(drawing({.source = tiled(Quality::best, Transform::scaling(32, 32)),
                           .geometry = std::span(&speck, 1)})());
}

TEST_P(Budgets, TheDefaultQuotaIsTwiceWhatBlurringAn8KScreenTakes) {
  const SurfaceId screen{100};
  context.create_surface(screen, {7680, 4320}, Format::argb32);
  // Work is checked before memory, so nothing need be drawn to see it pass.
  context.set_budget({.work = 2048 * kMillion, .scratch_bytes = 0});
  const Composite blur{.target = screen,
                       .area = {0, 0, 7680, 4320},
                       .source = {SurfaceContent{screen, Quality::good, Blur{50, 50}}}};
  EXPECT_THAT([&] { context.composite(blur); }, ThrowsMessage<Error>(ContainsRegex("^memory")));
}

}  // namespace
}  // namespace trapeze
