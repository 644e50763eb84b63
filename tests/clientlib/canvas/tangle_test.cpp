#include "clientlib/metered_device.h"
#include "clientlib/sheet.h"
#include "reference/coverage.h"
#include "reference/dice.h"

#include <trapeze/tessellator.h>

namespace trapeze::test {
namespace {

constexpr Size kTangleSize{6, 3};

reference::Contour random_tangle(reference::Dice& dice) {
  reference::Contour tangle(600);
  std::ranges::generate(tangle, [&] { return dice.corner(kTangleSize); });
  return tangle;
}

Path as_path(const reference::Contour& contour) {
  std::vector<Point> corners;
  for (const auto [x, y] : contour) corners.push_back({x.to_double(), y.to_double()});
  return Path().add_polygon(corners);
}

TEST(Tangles, AreCountedToTheSamplesInsideWithNoTrapezoids) {
  reference::Dice dice(1);
  const std::vector<reference::Contour> tangle{random_tangle(dice)};
  for (const FillRule rule : {FillRule::nonzero, FillRule::evenodd}) {
    for (const bool as_clip : {false, true}) {
      const auto device = std::make_shared<MeteredDevice>();
      Canvas canvas(Surface(device, kTangleSize, Format::a8));
      if (as_clip) canvas.clip(as_path(tangle[0]), rule);
      as_clip ? canvas.paint() : canvas.fill(as_path(tangle[0]), rule);
      const Image image = canvas.target().read();
      reference::Counts counts;
      for (const std::byte level : image.bytes()) counts.push_back(std::to_integer<int>(level));
      EXPECT_EQ(counts, reference::count_samples(tangle, rule, Box::of(kTangleSize)));
      EXPECT_EQ(device->trapezoids, 0);
    }
  }
}

TEST(Tangles, GiveTheBytesOfTheirTrapezoidsInAnyState) {
  reference::Dice dice(2);
  const Path tangle = as_path(random_tangle(dice));
  const Region exact(tangle, FillRule::evenodd);
  for (int round = 0; round < 80; ++round) {
    const Image dest = dice.image(
        kTangleSize, dice.pick({Format::argb32, Format::argb32, Format::a8, Format::a16}));
    const Depth depth = dice.pick({Depth::one, Depth::four, Depth::eight, Depth::sixteen});
    const Stripes stripes =
        dice.one_in(2) ? Stripes::none : static_cast<Stripes>(dice.between(1, 4));
    const Operator op = dice.pick({Operator::over, Operator::src, Operator::in, Operator::add});
    const double opacity = dice.one_in(2) ? 1 : dice.real(0, 1);
    const Color color = dice.color();
    const auto draw = [&](const auto& fill) {
      Canvas canvas(Surface(memory_device(), dest));
      if (round % 3 == 0) canvas.clip(Path().add_circle({{3, 1}, 2.6}));
      canvas.set_depth(depth);
      canvas.set_stripes(stripes);
      canvas.set_operator(op);
      canvas.set_source(color);
      fill(canvas);
      return canvas.target().read();
    };
    ASSERT_TRUE(draw([&](Canvas& canvas) { canvas.fill(tangle, FillRule::evenodd, opacity); }) ==
                draw([&](Canvas& canvas) { canvas.fill(exact, opacity); }))
        << "round " << round;
  }
}

TEST(Tangles, EdgesBuriedInADenseStrokeHideNoGapAtDepthSixteen) {
  reference::Dice dice(3);
  Path scribble;
  scribble.move_to({});
  for (int i = 0; i < 700; ++i) scribble.line_to({dice.real(-1, 12), dice.real(0.5, 5.5)});
  for (const double width : {0.001, 0.03, 0.4}) {
    const Pen pen{.width = width, .join = Join::bevel};
    const auto device = std::make_shared<MeteredDevice>();
    Canvas counted(Surface(device, {14, 6}, Format::a16));
    Canvas cut(Surface(memory_device(), {14, 6}, Format::a16));
    for (Canvas* canvas : {&counted, &cut}) canvas->set_depth(Depth::sixteen);
    counted.set_pen(pen);
    counted.stroke(scribble);
    cut.fill(Tessellator().stroke(scribble, pen, {.depth = Depth::sixteen}));
    EXPECT_EQ(device->trapezoids, 0);
    EXPECT_TRUE(counted.target().read() == cut.target().read()) << width;
  }
}

TEST(Tangles, ADenseStrokeIsCountedForEachStripe) {
  reference::Dice dice(4);
  Path scribble;
  scribble.move_to({});
  for (int i = 0; i < 700; ++i) scribble.line_to({dice.real(1, 12), dice.real(0.5, 5.5)});
  const Pen pen{.width = 0.03, .join = Join::bevel};
  for (const Stripes stripes : {Stripes::rgb, Stripes::vertical_bgr}) {
    const auto device = std::make_shared<MeteredDevice>();
    Canvas counted(Surface(device, {14, 6}));
    Canvas cut(Surface(memory_device(), {14, 6}));
    for (Canvas* canvas : {&counted, &cut}) {
      canvas->set_source(Color::rgb(0xFFFFFF));
      canvas->set_stripes(stripes);
    }
    counted.set_pen(pen);
    counted.stroke(scribble);
    cut.fill(Tessellator().stroke(scribble, pen));
    EXPECT_EQ(device->trapezoids, 0);
    EXPECT_TRUE(counted.target().read() == cut.target().read());
  }
}

TEST(Tangles, ThousandsOfDotsAreCountedThoughNoneCross) {
  Path rows;
  for (int y = 1; y < 160; y += 2) rows.move_to({1, y + 0.3}).line_to({159, y + 0.4});
  const Pen dotted{.cap = Cap::round, .dashes = {0, 2}};
  const auto device = std::make_shared<MeteredDevice>();
  Canvas counted(Surface(device, {160, 160}));
  counted.set_pen(dotted);
  counted.stroke(rows);
  EXPECT_EQ(device->trapezoids, 0);

  Canvas cut(Surface(memory_device(), {160, 160}));
  cut.fill(Tessellator().stroke(rows, dotted));
  EXPECT_TRUE(counted.target().read() == cut.target().read());
}

}  // namespace
}  // namespace trapeze::test
