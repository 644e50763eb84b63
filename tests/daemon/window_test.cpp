// Windows on the screen, and the small parts that the screen is made of.

#include <screen/damage.h>
#include <screen/screen.h>
#include <wire/inert_text.h>

#include <atomic>
#include <random>
#include <thread>

#include "daemon/fixture.h"

namespace trapeze::test {
namespace {

using Windows = WithDaemon;
constexpr Premultiplied kBackground = daemon::Screen::kBackground;

Window shown_window(const std::shared_ptr<Device>& device, const Box& box, Color color) {
  Window window(device, box.size(), {.position = box.origin()});
  fill(window, color);
  window.present();
  device->sync();
  return window;
}

TEST_F(Windows, DrawingStaysHiddenUntilPresented) {
  const Window window(display, {10, 10}, {.position = Offset{5, 5}});
  fill(window, kRed);
  display->sync();
  EXPECT_EQ(control.screenshot().pixel(5, 5), kBackground);
  EXPECT_TRUE(control.info().windows.empty());

  window.present();
  fill(window, kBlue);
  display->sync();
  EXPECT_EQ(control.screenshot().pixel(5, 5), premultiply(kRed));

  window.write(Image({1, 1}).view(), {9, 9});
  window.present();
  display->sync();
  EXPECT_EQ(control.screenshot().pixel(5, 5), premultiply(kBlue));
  EXPECT_EQ(control.screenshot().pixel(14, 14), kBackground);
}

TEST_F(Windows, NoScreenshotCatchesAHalfDrawnFrame) {
  const Window window = shown_window(display, Box::of(kScreen), kRed);
  std::atomic<int> frames = 0;
  const std::jthread painter([&](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      const Color color = Color::rgb(++frames);
      fill(window, color, {0, 0, 200, 50});
      display->flush();
      fill(window, color, {0, 50, 200, 100});
      window.present();
    }
  });
  Premultiplied last;
  for (int changes = 0; changes < 100;) {
    const Image screen = control.screenshot();
    ASSERT_EQ(screen.pixel(0, 0), screen.pixel(199, 99));
    if (std::exchange(last, screen.pixel(0, 0)) != screen.pixel(0, 0)) ++changes;
  }
}

TEST_F(Windows, LaterWindowsBlendOverEarlierOnes) {
  const Window below = shown_window(display, {-10, -10, 30, 30}, kRed);
  const Window above = shown_window(connect(daemon.address()), {20, 20, 900, 900}, {0, 0, 255, 51});
  below.present();
  display->sync();

  const Image screen = control.screenshot();
  EXPECT_EQ(screen.size(), kScreen);
  EXPECT_EQ(screen.pixel(19, 19), premultiply(kRed));
  EXPECT_EQ(screen.pixel(20, 20), premultiply({255 - 51, 0, 51}));
  EXPECT_EQ(screen.pixel(30, 19), kBackground);

  const std::vector<WindowInfo> windows = control.info().windows;
  ASSERT_EQ(windows.size(), 2U);
  EXPECT_EQ(windows[0].position, (Offset{-10, -10}));
  EXPECT_EQ(windows[0].frames, 2U);
  EXPECT_TRUE(control.screenshot(windows[0].id) == below.read());
  EXPECT_TRUE(control.screenshot(windows[1].id) == above.read());
  EXPECT_THAT([&] { control.screenshot(WindowId{99}); }, fails_with("no window 99"));
}

TEST_F(Windows, MovingAndClosingUncoverWhatIsBelow) {
  const Image empty = control.screenshot();
  {
    const Window window = shown_window(display, {0, 0, 10, 10}, kRed);
    EXPECT_EQ(control.screenshot().pixel(0, 0), premultiply(kRed));
    display->configure_window(window.id(), {.position = Offset{50, 60}});
    window.set_title("stays where it is");
    display->sync();
    EXPECT_EQ(control.screenshot().pixel(0, 0), kBackground);
    EXPECT_EQ(control.screenshot().pixel(50, 60), premultiply(kRed));
  }
  wait_until("the window closes with no further call",
             [&] { return control.screenshot() == empty; });
}

TEST_F(Windows, OnlyDamageIsRecompositedAndOnlyWhenSomeoneLooks) {
  const Window window = shown_window(display, Box::of(kScreen), kRed);
  control.screenshot();
  const std::uint64_t before = control.info().counters.pixels_recomposited;
  for (int frame = 0; frame < 3; ++frame) {
    fill(window, kBlue, {0, 0, 2, 3});
    fill(window, kBlue, {190, 90, 194, 95});
    window.present();
  }
  display->sync();
  EXPECT_EQ(control.info().counters.pixels_recomposited, before);
  EXPECT_EQ(control.screenshot().pixel(193, 94), premultiply(kBlue));
  EXPECT_EQ(control.info().counters.pixels_recomposited, before + 2 * 3 + 4 * 5);
}

TEST_F(Windows, AShapeDamagesItsOwnBoundsAlone) {
  const Window window = shown_window(display, Box::of(kScreen), kRed);
  control.screenshot();
  const std::uint64_t before = control.info().counters.pixels_recomposited;
  Canvas(window).fill(Path().add_circle({{50, 50}, 10}));
  window.present();
  display->sync();
  EXPECT_EQ(control.screenshot().pixel(50, 50), premultiply(Color{}));
  EXPECT_LE(control.info().counters.pixels_recomposited, before + 22UL * 22);
}

TEST_F(Windows, TheScreenFollowsAnyMixOfDrawingResizingAndMoving) {
  std::mt19937 engine(1);
  const auto below = [&](int limit) { return static_cast<int>(engine() % limit); };
  const Window window = shown_window(display, {0, 0, 50, 50}, kRed);
  Offset position;
  for (int round = 0; round < 200; ++round) {
    for (int step = below(4); step > 0; --step) {
      if (below(5) == 0) window.resize({49 + below(3), 50});
      if (below(5) == 0) window.configure({.position = position = {below(200) - 25, below(60)}});
      fill(window, Color::rgb(engine() & 0xFFFFFF),
           Box::of({below(20), below(20)}, {below(50), below(50)}));
    }
    window.present();
    if (below(3) != 0) continue;
    const Surface expected(memory_device(), kScreen, Format::xrgb32);
    fill(expected, Color::rgb(kBackground.argb & 0xFFFFFF));
    Canvas canvas(expected);
    canvas.translate(position.x, position.y);
    canvas.set_source(Surface(expected.device(), window.read()));
    canvas.paint();
    ASSERT_TRUE(control.screenshot() == expected.read()) << "round " << round;
  }
}

TEST_F(Windows, ATitleReachesOthersAsInertText) {
  const Window window = shown_window(display, {0, 0, 1, 1}, kRed);
  window.set_title("é\x1b[2J\n");
  display->sync();
  EXPECT_EQ(control.info().windows.at(0).title, "é\uFFFD[2J\uFFFD");
  EXPECT_THAT([&] { window.set_title(std::string(1025, 'x')); }, fails_with("the limit is 1024"));
}

TEST(InertText, KeepsUtf8AndReplacesTheRest) {
  EXPECT_EQ(wire::inert_text("a é 日 🎪"), "a é 日 🎪");
  EXPECT_EQ(wire::inert_text("\x7f\u009b\u2028"), "\uFFFD\uFFFD\uFFFD");
  EXPECT_EQ(wire::inert_text("\xc0\xaf"), "\uFFFD\uFFFD") << "overlong";
  EXPECT_EQ(wire::inert_text("\xed\xa0\x80"), "\uFFFD\uFFFD\uFFFD") << "surrogate";
  EXPECT_EQ(wire::inert_text("\xe6\x97"), "\uFFFD\uFFFD") << "cut short";
}

TEST(Damage, AFewBoxesCoverEachDamagedPixelOnce) {
  std::mt19937 engine(1);
  const auto below = [&](int limit) { return static_cast<int>(engine() % limit); };
  for (int round = 0; round < 100; ++round) {
    std::vector<Box> added(below(30));
    daemon::Damage damage;
    for (Box& box : added) {
      box = Box::of({1 + below(9), 1 + below(9)}, {below(100), below(100)});
      damage.add(box);
    }
    const std::vector<Box> boxes = damage.take();
    EXPECT_LE(boxes.size(), daemon::Damage::kMostBoxes);
    for (const Box& box : added) {
      const auto meets = [&](const Box& other) { return !intersection(box, other).empty(); };
      ASSERT_EQ(std::ranges::count_if(boxes, meets), 1);
      EXPECT_TRUE(std::ranges::find_if(boxes, meets)->contains(box));
    }
  }
}

}  // namespace
}  // namespace trapeze::test
