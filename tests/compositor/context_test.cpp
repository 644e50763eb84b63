#include "compositor/easel.h"
#include "reference/dice.h"

#include <trapeze/error.h>

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <vector>

namespace trapeze {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

using Commands = Easel;
INSTANTIATE_TEST_SUITE_P(Widest, Commands, testing::Values(rasterizer::kVectorTargets.back()));

TEST_P(Commands, ABadRequestNamesItsFieldAndChangesNothing) {
  const Image before = reference::Dice(1).image({4, 4});
  const SurfaceId target = upload(before);
  const SurfaceId missing{99};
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
         c.mask = {SurfaceContent{target}, {std::nan("")}};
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
  EXPECT_EQ(context.usage().bytes, 64U);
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
