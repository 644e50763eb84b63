// The real daemon in a window of a real X server, with its clients in processes of their own.

#include <trapeze/trapeze.h>

#include <gmock/gmock.h>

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

/// A way for pixels to reach the desktop.
struct Route {
  std::string name;
  std::string backend;
  std::string setting;  ///< For the daemon's environment.
  std::string log;      ///< What the daemon says of it.

  friend void PrintTo(const Route& route, std::ostream* out) { *out << route.name; }
};

class Desktop : public testing::TestWithParam<Route> {
 protected:
  RunningDaemon start(Command options) const {
    options.insert(options.end(), {"--backend", GetParam().backend});
    Environment settings = x.environment();
    settings.push_back(GetParam().setting);
    return RunningDaemon(options, settings);
  }

  Image x_window() const { return x.dump("Trapeze"); }

  Image screenshot() const {
    const Outcome shot = run({program("trapeze"), "screenshot", folder / "shot.png"}, environment);
    if (shot.status != 0) throw Error("trapeze screenshot: " + shot.errors);
    return read_image(folder / "shot.png");
  }

  TemporaryFolder folder;
  XServer x{{400, 300}};
  RunningDaemon daemon = start({"--size", "321x243"});
  Environment environment{"TRAPEZE_DISPLAY=" + daemon.address()};
};

/// With the examples as clients, which softpipe takes too long over.
using BusyDesktop = Desktop;

const Route kCpu{"cpu", "auto", "GALLIUM_DRIVER=llvmpipe", "drawing on the CPU: "};
const Route kLlvmpipe{"llvmpipe", "gl", "GALLIUM_DRIVER=llvmpipe", "drawing on llvmpipe"};
const Route kSoftpipe{"softpipe", "gl", "GALLIUM_DRIVER=softpipe", "drawing on softpipe"};
const Route kPlain{"plain", "auto", "MESA_GL_VERSION_OVERRIDE=2.1", "presenting without OpenGL: "};

INSTANTIATE_TEST_SUITE_P(By, Desktop, testing::Values(kCpu, kLlvmpipe, kSoftpipe, kPlain),
                         testing::PrintToStringParamName());
INSTANTIATE_TEST_SUITE_P(By, BusyDesktop, testing::Values(kCpu, kLlvmpipe, kPlain),
                         testing::PrintToStringParamName());

TEST_P(Desktop, TheLogSaysWhichRouteIsTaken) {
  EXPECT_THAT(daemon.process().errors(), testing::HasSubstr(GetParam().log));
}

TEST_P(Desktop, ARootlessWindowShowsItsPixelsWithNoReadBack) {
  const RunningDaemon rootless = start({"--rootless"});
  const auto display = connect(rootless.address());
  const auto read_back = [&] {
    return Control(rootless.address()).info().counters.gl.bytes_read_back;
  };
  const std::uint64_t at_first = read_back();
  const Window window(display, {90, 70}, {.position = Offset{5, 5}, .title = "Own"});
  for (const Color color : {Color::rgb(0xC81E0A), Color::rgb(0x0A64C8)}) {
    Canvas canvas(window);
    canvas.set_source(Color::rgb(0xFFF4E0));
    canvas.paint();
    canvas.set_source(color);
    canvas.fill(Path().add_circle({{30, 20}, 25}));
    window.present();
    display->sync();
    ASSERT_EQ(x.dump("Own").pixel(30, 20), premultiply(color));
  }
  EXPECT_EQ(read_back(), at_first);
  EXPECT_EQ(differing_pixels(x.dump("Own"), window.read()), 0);
}

TEST_P(Desktop, TheXWindowEqualsTheScreenshotOfTwoClients) {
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

TEST_P(Desktop, AFrameIsInTheXWindowOnceSyncReturnsWithNoReadBack) {
  Control control(daemon.address());
  const GlCounters before = control.info().counters.gl;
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
  const GlCounters after = control.info().counters.gl;
  EXPECT_EQ(after.bytes_read_back, before.bytes_read_back);
  EXPECT_EQ(after.draw_calls > before.draw_calls, GetParam().backend == "gl");
}

TEST_P(BusyDesktop, SigtermClosesTheXWindowAndEndsTheExamples) {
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

TEST(DesktopWithNoDriver, DrawingOnOpenGlIsAClearError) {
  const TemporaryFolder folder;
  const XServer x({100, 100});
  Environment settings = x.environment();
  settings.insert(settings.end(), {"LIBGL_ALWAYS_SOFTWARE=1", "MESA_GL_VERSION_OVERRIDE=2.1"});
  const Outcome outcome =
      run({program("trapezed"), "--socket", folder / "display", "--backend", "gl"}, settings);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.errors, testing::HasSubstr("no usable OpenGL driver"));
}

}  // namespace
}  // namespace trapeze::test
