#include "reference/dice.h"

#include <trapeze/canvas.h>
#include <trapeze/error.h>
#include <trapeze/tessellator.h>

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <vector>

namespace trapeze {
namespace {

constexpr Color kRed = Color::rgb(0xFF0000);
constexpr Color kBlue = Color::rgb(0x0000FF);

/// The corners of 500 triangles that tile the square from (0, 0) to (100, 100).
std::vector<Point> tiling() {
  reference::Dice dice(1);
  constexpr int kColumns = 25;
  constexpr int kRows = 10;
  std::vector<Point> grid;
  for (int row = 0; row <= kRows; ++row) {
    for (int column = 0; column <= kColumns; ++column) {
      grid.push_back({4 * column + (column % kColumns == 0 ? 0 : dice.real(-1, 1)),
                      10 * row + (row % kRows == 0 ? 0 : dice.real(-2, 2))});
    }
  }
  std::vector<Point> corners;
  for (int cell = 0; cell < kColumns * kRows; ++cell) {
    const int top = cell + cell / kColumns;
    const int bottom = top + kColumns + 1;
    for (const int index : {top, top + 1, bottom, top + 1, bottom, bottom + 1})
      corners.push_back(grid[index]);
  }
  return corners;
}

int count_opaque(const Image& image) {
  int count = 0;
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) count += image.pixel(x, y).alpha() == 255 ? 1 : 0;
  }
  return count;
}

TEST(Tiling, FiveHundredTrianglesByDisjointOverLeaveNoSeam) {
  const std::vector<Point> corners = tiling();
  ASSERT_EQ(corners.size(), 1500U);
  const auto opaque_with = [&](Operator op) {
    Canvas canvas(Surface(memory_device(), Size{100, 100}));
    canvas.set_operator(op);
    for (std::uint32_t i = 0; i < 500; ++i) {
      canvas.set_source(Color::rgb(i * 0x9E3779));
      canvas.fill(Path().add_polygon(std::span(corners).subspan(3 * i, 3)));
    }
    return count_opaque(canvas.target().read());
  };
  EXPECT_EQ(opaque_with(Operator::disjoint_over), 10000);
  EXPECT_LT(opaque_with(Operator::over), 9000);
}

TEST(Tiling, TrianglesInOneCallLeaveNoSeam) {
  const std::vector<Point> corners = tiling();
  Canvas filled(Surface(memory_device(), Size{100, 100}));
  filled.fill(corners, Topology::triangles);
  EXPECT_EQ(count_opaque(filled.target().read()), 10000);

  // Red rises with x at every vertex, so it does everywhere.
  std::vector<Vertex> vertices;
  vertices.reserve(corners.size());
  for (const Point corner : corners)
    vertices.push_back({corner, {to_channel(corner.x / 100), 0, 0}});
  Canvas shaded(Surface(memory_device(), Size{100, 100}));
  shaded.shade(vertices, Topology::triangles);
  const Image image = shaded.target().read();
  EXPECT_EQ(count_opaque(image), 10000);
  for (int x = 0; x < 100; ++x) EXPECT_NEAR(image.pixel(x, x).red(), (x + 0.5) * 2.55, 2.5);
}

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

TEST_F(OnACanvas, StripsFansAndKeptShapesCoverWhatThePathDoes) {
  const std::vector<Point> ring{{3.2, 4.1}, {20.5, 2.3}, {33.1, 14.9}, {25.7, 27.2}, {6.6, 22.4}};
  const Path pentagon = Path().add_polygon(ring);
  canvas.fill(pentagon);
  const auto picture = [&](const auto& draw) {
    Canvas other(Surface(device, surface.size()));
    draw(other);
    return other.target().read();
  };
  const std::vector strip{ring[0], ring[1], ring[4], ring[2], ring[3]};
  Tessellator tessellator;
  const Shape kept(
      device, tessellator.fill(pentagon, FillRule::nonzero, {Transform::translation(-50.25, 7)}));
  EXPECT_EQ(picture([&](Canvas& on) { on.fill(ring, Topology::fan); }), surface.read());
  EXPECT_EQ(picture([&](Canvas& on) { on.fill(strip, Topology::strip); }), surface.read());
  EXPECT_EQ(picture([&](Canvas& on) { on.fill(kept, {50.25, -7}); }), surface.read());
  EXPECT_EQ(picture([&](Canvas& on) {
              on.clip(ring, Topology::fan);
              on.paint();
            }),
            surface.read());
  EXPECT_THROW(canvas.fill(ring, Topology::triangles), Error);
}

TEST_F(OnACanvas, BoxesClipToTheirUnion) {
  canvas.clip(std::array{Box{-5, 2, 10, 12}, Box{5, 8, 15, 99}, Box{}});
  canvas.paint();
  EXPECT_EQ(count_opaque(surface.read()), 100 + 220 - 20);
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
  EXPECT_THROW((void)Source(surface).convolved({0, 0}, {}), Error);
  EXPECT_THROW((void)Source(kRed).blurred(1, 1), Error);
  canvas.fill(block);
  EXPECT_EQ(pixel(5, 5), 0xFF000000);
}

}  // namespace
}  // namespace trapeze
