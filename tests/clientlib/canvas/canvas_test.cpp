#include "reference/dice.h"

#include <trapeze/canvas.h>
#include <trapeze/error.h>

#include <gtest/gtest.h>

#include <cmath>

namespace trapeze {
namespace {

constexpr Color kRed = Color::rgb(0xFF0000);
constexpr Color kBlue = Color::rgb(0x0000FF);

class OnACanvas : public testing::Test {
 protected:
  std::uint32_t pixel(int x, int y) const {
    return surface.read({x, y, x + 1, y + 1}).pixel(0, 0).argb;
  }

  std::shared_ptr<Device> device = memory_device();
  Surface surface{device, {40, 30}};
  Canvas canvas{surface};
  // It covers 9 of the 17 columns of samples in its leftmost pixels.
  const Path block = Path().add_rect({4.5, 2, 10, 10});
};

TEST_F(OnACanvas, AFillCoversItsSamples) {
  canvas.fill(block);
  EXPECT_EQ(pixel(4, 5), 9U * 15 << 24);
  EXPECT_EQ(pixel(5, 5), 0xFF000000);
  EXPECT_EQ(pixel(14, 5), 8U * 15 << 24);
}

TEST_F(OnACanvas, SharpEdgesTakeThePixelsCentre) {
  canvas.set_edges(Edges::sharp);
  canvas.fill(block);
  EXPECT_EQ(pixel(4, 5), 0xFF000000);
  EXPECT_EQ(pixel(14, 5), 0U);
}

TEST_F(OnACanvas, AShapeAppliesItsOperatorOverTheWholeClip) {
  canvas.paint();
  canvas.clip(Path().add_rect({0, 0, 20, 30}));
  canvas.set_operator(Operator::in);
  canvas.set_source(kRed);
  canvas.fill(block);
  EXPECT_EQ(pixel(8, 5), 0xFFFF0000);
  EXPECT_EQ(pixel(18, 25), 0U);
  EXPECT_EQ(pixel(21, 25), 0xFF000000);
}

TEST_F(OnACanvas, SrcAndClearBlendByCoverage) {
  for (const Operator op : {Operator::src, Operator::clear}) {
    canvas.set_operator(Operator::over);
    canvas.set_source(kBlue);
    canvas.paint();
    canvas.set_operator(op);
    canvas.set_source(Color::transparent());
    canvas.fill(block);
    EXPECT_EQ(pixel(8, 5), 0U);
    EXPECT_EQ(pixel(4, 5), 120U << 24 | 120);
    EXPECT_EQ(pixel(30, 25), 0xFF0000FF);
  }
}

TEST_F(OnACanvas, ClipsMultiplyAndRestoreUndoesThem) {
  canvas.save();
  canvas.clip(block);
  canvas.clip(Path().add_rect({0, 5.5, 40, 30}));
  EXPECT_EQ(canvas.clip_bounds(), (Box{4, 5, 15, 12}));
  canvas.paint();
  canvas.restore();
  EXPECT_EQ(pixel(4, 5) >> 24, multiply_channels(9 * 15, 8 * 17));
  EXPECT_EQ(pixel(8, 3), 0U);
  canvas.paint();
  EXPECT_EQ(pixel(39, 29), 0xFF000000);
}

TEST_F(OnACanvas, PaintingThroughAClipEqualsFillingIt) {
  const Path disc = Path().add_circle({{20, 15}, 12.3});
  canvas.set_source(kRed.faded(0.6));
  canvas.fill(disc);
  Canvas other(Surface(device, surface.size()));
  other.set_source(kRed.faded(0.6));
  other.clip(disc);
  other.paint();
  EXPECT_EQ(other.target().read(), surface.read());
}

TEST_F(OnACanvas, AGroupFadesAsOne) {
  canvas.begin_group();
  canvas.set_source(kBlue);
  canvas.fill(block);
  canvas.set_source(kRed);
  canvas.fill(block);
  canvas.end_group(0.5);
  EXPECT_EQ(pixel(8, 5), 0x80800000);
}

TEST_F(OnACanvas, AGroupsBoundsDoNotMoveWhatIsInIt) {
  const auto draw = [](Canvas& on, const std::optional<Rect>& bounds) {
    on.rotate(7);
    on.begin_group(bounds);
    on.set_source(Source::radial({{20, 10}, 9}, {{0, kRed}, {1, kBlue.faded(0.3)}}));
    on.clip(Path().add_circle({{22, 12}, 7}));
    on.fill(Path().add_circle({{20, 10}, 8}));
    on.set_source(on.take_group());
    on.paint();
  };
  draw(canvas, std::nullopt);
  Canvas other(Surface(device, surface.size()));
  draw(other, Rect{12, 2, 16, 16});
  EXPECT_EQ(other.target().read(), surface.read());
  EXPECT_NE(pixel(19, 13), 0U);
}

TEST_F(OnACanvas, ASourceStaysWhereItWasSet) {
  const Image image = reference::Dice(1).image({5, 5});
  canvas.translate(3, 4);
  canvas.set_source(Surface(device, image));
  canvas.scale(9, 9);
  canvas.paint();
  EXPECT_EQ(surface.read({3, 4, 8, 9}), image);
}

TEST_F(OnACanvas, ASingularTransformDrawsNothing) {
  canvas.scale(0, 1);
  canvas.fill(block);
  canvas.stroke(block);
  canvas.set_source(Source::linear({}, {9, 9}, {{0, kRed}}));
  canvas.paint();
  EXPECT_EQ(surface.read(), Image(surface.size()));
}

TEST_F(OnACanvas, BadCallsThrowAndChangeNothing) {
  const double nan = std::nan("");
  EXPECT_THROW(canvas.restore(), Error);
  EXPECT_THROW(canvas.end_group(), Error);
  EXPECT_THROW(canvas.translate(nan, 0), Error);
  EXPECT_THROW(canvas.paint(nan), Error);
  EXPECT_THROW(canvas.set_flatness(-1), Error);
  EXPECT_THROW(canvas.clip(Path().add_rect({0, 0, nan, 1})), Error);
  EXPECT_THROW(canvas.set_source(Surface(memory_device(), Size{1, 1})), Error);
  EXPECT_THROW(Source::linear({}, {1, 1}, {}), Error);
  canvas.fill(block);
  EXPECT_EQ(pixel(5, 5), 0xFF000000);
}

}  // namespace
}  // namespace trapeze
