// The real daemon in a window of a real X server, with its clients in processes of their own.

#include <trapeze/trapeze.h>

#include <gtest/gtest.h>

#include <csignal>

#include "end_to_end/x_server.h"
#include "support/running_daemon.h"

namespace trapeze::test {
namespace {

int differing_pixels(const Image& a, const Image& b) {
  if (a.size() != b.size()) throw Error("the images differ in size");
  int count = 0;
  for (int y = 0; y < a.size().height; ++y) {
    for (int x = 0; x < a.size().width; ++x) count += a.pixel(x, y) != b.pixel(x, y) ? 1 : 0;
  }
  return count;
}

class Desktop : public testing::Test {
 protected:
  Image x_window() const { return x.dump("Trapeze"); }

  Image screenshot() const {
    const Outcome shot = run({program("trapeze"), "screenshot", folder / "shot.png"}, environment);
    if (shot.status != 0) throw Error("trapeze screenshot: " + shot.errors);
    return read_image(folder / "shot.png");
  }

  TemporaryFolder folder;
  XServer x{{400, 300}};
  RunningDaemon daemon{{"--size", "321x243"}, x.environment()};
  Environment environment{"TRAPEZE_DISPLAY=" + daemon.address()};
};

TEST_F(Desktop, TheXWindowEqualsTheScreenshotOfTwoClients) {
  Process below({program("trapeze"), "run", "-"}, environment);
  below.write(R"(window w 200 150 10 20
                 color red
                 paint
                 color #20a0c0
                 fill "M20 20 C250 0 120 200 30 120 Z"
                 present
                 sync
                 )");
  below.wait_for("synced");
  Process above({program("trapeze"), "run", "-"}, environment);
  above.write(R"(window w 200 150 150 120
                 color #0000ff33
                 paint
                 color gold
                 line-width 7
                 stroke "M30 90 Q90 -40 170 100"
                 present
                 sync
                 )");
  above.wait_for("synced");

  const Image both = x_window();
  EXPECT_EQ(both.pixel(10, 20), premultiply({255, 0, 0}));
  EXPECT_EQ(both.pixel(209, 120), premultiply({255 - 0x33, 0, 0x33}));
  EXPECT_EQ(differing_pixels(both, screenshot()), 0);

  EXPECT_EQ(above.finish().status, 0);
  wait_until("the upper window goes", [&] { return x_window().pixel(209, 120).blue() == 0; });
  EXPECT_EQ(differing_pixels(x_window(), screenshot()), 0);
}

TEST_F(Desktop, AFrameIsInTheXWindowOnceSyncReturns) {
  const auto display = connect(daemon.address());
  const Window window(display, {100, 100}, {.position = Offset{7, 9}});
  Canvas canvas(window);
  for (int frame = 0; frame < 10; ++frame) {
    const Color color = Color::rgb(0x123456 * (frame + 1));
    canvas.set_source(color);
    canvas.fill(Path().add_rect({10.0 * frame, 5, 10, 10}));
    window.present();
    display->sync();
    ASSERT_EQ(x_window().pixel(7 + 10 * frame, 9 + 5), premultiply(color));
  }
}

TEST_F(Desktop, SigtermClosesTheXWindowAndEndsTheExamples) {
  Process hello({program("trapeze-hello")}, environment);
  Process clock({program("trapeze-clock")}, environment);
  Process gallery({program("trapeze-gallery")}, environment);
  Control control(daemon.address());
  wait_until("three windows show", [&] { return control.info().windows.size() == 3; });

  daemon.process().signal(SIGTERM);
  EXPECT_EQ(daemon.process().finish().status, 0);
  EXPECT_THROW(x_window(), Error);
  for (Process* example : {&hello, &clock, &gallery}) EXPECT_EQ(example->finish().status, 0);
}

}  // namespace
}  // namespace trapeze::test
