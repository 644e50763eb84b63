#include "clientlib/canvas/seamless_scene.h"
#include "clientlib/metered_device.h"
#include "clientlib/sheet.h"
#include "support/running_daemon.h"

namespace trapeze::test {
namespace {

TEST(Seamless, RandomScenesAreTheMeanOfAPictureForEachSample) {
  reference::Dice dice(21);
  for (int round = 0; round < 80; ++round) {
    SeamlessScene scene(dice);
    ASSERT_TRUE(scene.drawn_on(memory_device()) == scene.expected()) << round;
  }
}

TEST(Seamless, ScenesHaveTheSameBytesOnEveryDevice) {
  const RunningDaemon scalar({"--headless"}, {"TRAPEZE_SIMD=scalar"});
  const RunningDaemon narrow({"--headless"}, {"TRAPEZE_SIMD=sse4"});
  const RunningDaemon on_gl({"--headless", "--backend", "gl"});
  const std::vector<std::shared_ptr<Device>> devices{
      connect(scalar.address()), connect(narrow.address()), connect(on_gl.address()),
      std::make_shared<MeteredDevice>()};
  reference::Dice dice(22);
  for (int round = 0; round < 150; ++round) {
    SeamlessScene scene(dice);
    const Image expected = scene.drawn_on(memory_device());
    for (std::size_t i = 0; i < devices.size(); ++i)
      ASSERT_TRUE(scene.drawn_on(devices[i]) == expected) << round << " on " << i;
  }
  EXPECT_GT(Control(on_gl.address()).info().counters.gl.fallbacks, 0U);
}

/// Fills a grid that reaches past all sides of the target, a triangle at a time.
void fill_jittered_mesh(Canvas& canvas, double step) {
  reference::Dice dice(1);
  const auto [width, height] = canvas.target().size();
  const int columns = static_cast<int>(width / step) + 4;
  std::vector<Point> grid;
  for (int i = 0; i < columns * (height / step + 4); ++i) {
    const int row = i / columns;
    grid.push_back((Point{i % columns - 1.0, row - 1.0} + dice.point(-0.24, 0.24)) * step);
    if (row == 0 || i % columns == 0) continue;
    for (const int other : {i - 1, i - columns}) {
      canvas.set_source(Color::rgb(dice.between(0, 0xFFFFFF)));
      canvas.fill(Path().add_polygon(std::array{grid[i - columns - 1], grid[other], grid[i]}));
    }
  }
}

int least_alpha(const Image& image) {
  int least = 255;
  for (std::size_t i = 3; i < image.bytes().size(); i += 4)
    least = std::min(least, std::to_integer<int>(image.bytes()[i]));
  return least;
}

TEST(Seamless, AJitteredMeshIsOpaqueOnAnyNumberOfThreadsAndAtAnyWidth) {
  for (const auto& [size, step] :
       {std::pair(Size{40, 30}, 0.7), std::pair(Size{4100, 300}, 250.0)}) {
    std::vector<Image> pictures;
    for (const Surface& surface :
         {Surface(memory_device(), size), Surface::seamless(memory_device(), size),
          Surface::seamless(memory_device(2), size)}) {
      Canvas canvas(surface);
      fill_jittered_mesh(canvas, step);
      pictures.push_back(surface.read());
    }
    EXPECT_LT(least_alpha(pictures[0]), 200);
    EXPECT_EQ(least_alpha(pictures[1]), 255);
    EXPECT_TRUE(pictures[1] == pictures[2]);
  }
}

// Too large for the reference, and large enough for many batches, long runs and several threads.
TEST(Seamless, TheQuickWayOfOverDrawsAsTheGeneralOne) {
  const auto draw = [](const std::shared_ptr<Device>& device, bool is_clipped) {
    reference::Dice dice(23);
    Canvas canvas(Surface::seamless(device, {700, 160}));
    // This takes nothing away but the quick way.
    if (is_clipped) canvas.clip(Path().add_circle({{350, 80}, 400}));
    for (int i = 0; i < 60; ++i) {
      const auto color = [&] {
        return Color::rgb(0x7F7F7F * dice.between(0, 2)).faded(i % 3 == 0 ? 0.5 : 1);
      };
      canvas.set_source(i % 2 == 0
                            ? Source(color())
                            : Source::linear({0, 0}, {700, 90}, {{0, color()}, {1, color()}}));
      std::array<Point, 5> corners;
      for (Point& corner : corners) corner = {dice.point(-50, 750).x, dice.point(-20, 180).y};
      canvas.fill(Path().add_polygon(corners), FillRule::nonzero, i % 5 == 0 ? 0.7 : 1);
    }
    return canvas.target().read();
  };
  const Image expected = draw(memory_device(), true);
  EXPECT_TRUE(draw(memory_device(), false) == expected);
  EXPECT_TRUE(draw(memory_device(2), false) == expected);
}

TEST(Seamless, ShadedTrianglesAbutAtEveryDepth) {
  const std::array<Vertex, 4> corners{
      {{{0, 0}, kRed}, {{8, 0}, kRed}, {{0, 8}, kBlue}, {{8, 8}, kRed}}};
  for (const Depth depth : {Depth::one, Depth::four, Depth::eight, Depth::sixteen}) {
    Canvas canvas(Surface::seamless(memory_device(), {8, 8}));
    canvas.set_depth(depth);
    canvas.shade(corners, Topology::strip);
    EXPECT_EQ(least_alpha(canvas.target().read()), 255);
  }
}

TEST(Seamless, ATangleKeepsItsSamples) {
  reference::Dice dice(5);
  std::vector<Point> corners(40'000);
  for (Point& corner : corners) corner = dice.point(0, 24);
  Canvas canvas(Surface::seamless(memory_device(), {24, 24}));
  canvas.set_operator(Operator::xor_);
  for (int i = 0; i < 2; ++i) {
    canvas.fill(Path().add_polygon(corners), FillRule::evenodd);
    EXPECT_EQ(canvas.target().read() == Image({24, 24}), i == 1);
  }
}

TEST(Seamless, AWindowKeepsItsSamplesThroughAResizeButNotUnderWrittenPixels) {
  const RunningDaemon daemon;
  for (const auto& device : {std::shared_ptr<Device>(connect(daemon.address())),
                             std::shared_ptr<Device>(std::make_shared<MeteredDevice>())}) {
    const Window window(device, {4, 2}, {.seamless = true});
    Canvas(window).fill_rect({0, 0, 1.5, 2});
    window.resize({5, 2});
    window.write(Image({2, 1}).view(), {0, 1});
    Canvas(window).fill_rect({1.5, 0, 2, 2});
    EXPECT_EQ(window.read().pixel(1, 0).alpha(), 255);
    EXPECT_EQ(window.read().pixel(1, 1).alpha(), 9 * 15);
  }
}

TEST(Seamless, SamplesCountAgainstTheQuotaAndNoPixelTakesMoreThanItsOwn) {
  const RunningDaemon daemon({"--headless", "--client-memory", "8"});
  const auto display = connect(daemon.address());
  const auto held = [&] {
    display->sync();
    return Control(daemon.address()).info().clients.at(0).memory_bytes;
  };
  reference::Dice dice(6);
  const auto scribble = [&](Canvas& canvas, int count) {
    const double side = canvas.target().size().width;
    for (int i = 0; i < count; ++i) {
      canvas.set_source(dice.color().faded(0.1));
      canvas.fill(Path().add_polygon(
          std::array{dice.point(0, side), dice.point(0, side), dice.point(0, side)}));
    }
  };
  Canvas small(Surface::seamless(display, {16, 16}));
  const std::uint64_t empty = held();
  scribble(small, 5000);
  EXPECT_THAT(held() - empty,
              testing::AllOf(testing::Gt(16U * 16 * 512), testing::Lt(16U * 16 * 2048)));
  small.clear();
  EXPECT_EQ(held(), empty);

  Canvas large(Surface::seamless(display, {300, 300}));
  scribble(large, 1500);
  EXPECT_THAT([&] { display->sync(); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("for samples exceed")));
  EXPECT_LE(held(), 8U << 20);
  large.clear();
  EXPECT_LT(held(), 1U << 20);
  large.clip(Path().add_circle({{150, 150}, 140}));
  large.paint();
  EXPECT_LT(held(), 2U << 20);
}

}  // namespace
}  // namespace trapeze::test
