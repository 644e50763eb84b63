// The daemon on a Wayland desktop, and on desktops and GPUs that fail.

#include <fmt/core.h>

#include <csignal>
#include <thread>

#include "daemon/fixture.h"
#include "end_to_end/weston.h"
#include "end_to_end/x_server.h"

namespace trapeze::test {
namespace {

using testing::HasSubstr;

/// How the daemon draws and presents.
struct Way {
  std::string name;
  std::string backend;
  std::string setting;  ///< For its environment.

  RunningDaemon start(Command options, Environment environment) const {
    options.insert(options.end(), {"--backend", backend});
    environment.push_back(setting);
    return RunningDaemon(options, environment);
  }
  friend void PrintTo(const Way& way, std::ostream* out) { *out << way.name; }
};

const Way kOnCpu{"cpu", "cpu", "GALLIUM_DRIVER=llvmpipe"};
const Way kOnGl{"gl", "gl", "GALLIUM_DRIVER=llvmpipe"};
const Way kOldGl{"old_gl", "auto", "MESA_GL_VERSION_OVERRIDE=2.1"};

using Hosts = testing::TestWithParam<Way>;
INSTANTIATE_TEST_SUITE_P(By, Hosts, testing::Values(kOnCpu, kOnGl, kOldGl),
                         testing::PrintToStringParamName());

/// Where `part` is in `whole`, pixel for pixel.
std::optional<Offset> find(const Image& whole, const Image& part) {
  const auto is_at = [&](int left, int top) {
    for (int y = 0; y < part.size().height; ++y) {
      for (int x = 0; x < part.size().width; ++x) {
        if (whole.pixel(left + x, top + y) != part.pixel(x, y)) return false;
      }
    }
    return true;
  };
  for (int top = 0; top + part.size().height <= whole.size().height; ++top) {
    for (int left = 0; left + part.size().width <= whole.size().width; ++left) {
      if (is_at(left, top)) return Offset{left, top};
    }
  }
  return std::nullopt;
}

void present_disc(const Window& window, Color color) {
  Canvas canvas(window);
  canvas.set_source(Color::rgb(0xFFF4E0));
  canvas.paint();
  canvas.set_source(color);
  canvas.fill(Path().add_circle({{20, 15}, 14}));
  window.present();
  window.device()->sync();
}

bool has_left_no_file(const RunningDaemon& daemon) {
  return std::filesystem::is_empty(std::filesystem::path(daemon.address()).parent_path());
}

TEST_P(Hosts, WaylandShowsTheScreenPixelForPixelAtAnyDensity) {
  for (const int scale : {1, 2}) {
    const Weston weston(scale);
    const RunningDaemon daemon = GetParam().start({"--size", "160x120"}, weston.environment());
    const auto display = connect(daemon.address());
    EXPECT_EQ(display->scale(), scale);
    const Window window(display, {40, 30});
    for (const Color color : {kRed, kBlue}) {
      present_disc(window, color);
      const Image screen = Control(daemon.address()).screenshot();
      wait_until("weston shows it", [&] { return find(weston.x.dump(), screen).has_value(); });
    }
  }
}

TEST_P(Hosts, WaylandShowsEachRootlessWindow) {
  for (const int scale : {1, 2}) {
    const Weston weston(scale);
    const RunningDaemon daemon = GetParam().start({"--rootless"}, weston.environment());
    const auto display = connect(daemon.address());
    std::vector<Window> windows;
    // Weston places them at random, so only the newest is sure to be in full view.
    for (const Color color : {kRed, kBlue, Color::rgb(0x00A040)}) {
      const Window& window = windows.emplace_back(display, Size{40, 30});
      present_disc(window, color);
      window.resize({34, 28});
      present_disc(window, color);
      wait_until("weston shows it",
                 [&] { return find(weston.x.dump(), window.read()).has_value(); });
    }
    EXPECT_EQ(Control(daemon.address()).info().windows.size(), 3U);
  }
}

TEST_P(Hosts, WaylandShowsARootlessWindowAfterAnotherHasClosed) {
  const Weston weston(1);
  const RunningDaemon daemon = GetParam().start({"--rootless"}, weston.environment());
  const auto display = connect(daemon.address());
  for (const Color color : {kRed, kBlue, Color::rgb(0x00A040)}) {
    std::optional<Window> window(std::in_place, display, Size{40, 30});
    present_disc(*window, color);
    const Image picture = window->read();
    const auto is_shown = [&] {
      display->sync();
      return find(weston.x.dump(), picture).has_value();
    };
    wait_until("weston shows it", is_shown);
    window.reset();
    wait_until("weston takes it away", std::not_fn(is_shown));
  }
}

// What is left of a window still gets the desktop's events, which SDL then delivers to freed
// memory.
TEST(Wayland, AClosedWindowLeavesNothingOnTheDesktop) {
  const Weston weston(1);
  Environment environment = weston.environment();
  environment.emplace_back("WAYLAND_DEBUG=client");
  RunningDaemon daemon = kOnCpu.start({"--rootless"}, environment);
  const auto display = connect(daemon.address());
  const auto has_sent = [&](const std::string& request) {
    return testing::Value(daemon.process().errors(), testing::ContainsRegex(request));
  };
  {
    const Window window(display, {40, 30});
    present_disc(window, kRed);
    wait_until("weston shows it", [&] { return find(weston.x.dump(), window.read()).has_value(); });
  }
  wait_until("its toplevel is destroyed", [&] { return has_sent("xdg_toplevel.[0-9]+.destroy"); });
}

TEST(Wayland, InputReachesAHiDpiWindowInItsOwnUnits) {
  const Weston weston(2);
  const RunningDaemon daemon = kOnCpu.start({"--rootless"}, weston.environment());
  const auto display = connect(daemon.address());
  const Window window(display, {40, 30});
  present_disc(window, kRed);
  std::optional<Offset> place;
  wait_until("weston shows it",
             [&] { return (place = find(weston.x.dump(), window.read())).has_value(); });

  const auto next = [&](Event::Kind kind) {
    Event event = display->poll_event(kPatience).value();
    while (event.kind != kind) event = display->poll_event(kPatience).value();
    return event;
  };
  const Offset corner = place.value_or(Offset{});
  weston.click({corner.x + 60, corner.y + 20});
  weston.x.xdotool("keydown a");
  const Point pressed = next(Event::Kind::button_down).position;
  EXPECT_NEAR(pressed.x, 30, 1);
  EXPECT_NEAR(pressed.y, 10, 1);
  EXPECT_FALSE(next(Event::Kind::key_down).repeat);
  EXPECT_TRUE(next(Event::Kind::key_down).repeat);
}

TEST(Wayland, AutoTriesOpenGlWhereThereIsARenderNodeAndFallsBack) {
  const Weston weston(1);
  const TemporaryFolder dri;
  write_file(dri / "renderD128", "");
  Environment environment = weston.environment();
  environment.insert(environment.end(), {"LD_PRELOAD=" RENDER_NODE, "DRI_FOLDER=" + dri.path(),
                                         "LIBGL_ALWAYS_SOFTWARE", "GALLIUM_DRIVER=llvmpipe"});
  RunningDaemon daemon({"--size", "160x120", "--backend", "auto"}, environment);
  EXPECT_THAT(daemon.process().errors(), HasSubstr("is software"));

  const Window window(connect(daemon.address()), {40, 30});
  present_disc(window, kRed);
  const Image screen = Control(daemon.address()).screenshot();
  wait_until("weston shows it", [&] { return find(weston.x.dump(), screen).has_value(); });
}

TEST(Wayland, ADesktopWithNoSeatWorksOrIsRefusedWithItsCause) {
  const Weston weston(1, "headless");
  try {
    const RunningDaemon daemon = kOnCpu.start({"--size", "160x120"}, weston.environment());
    expect_to_work(connect(daemon.address()));
  } catch (const std::exception& error) {
    EXPECT_THAT(error.what(), HasSubstr("has no seat"));
  }
}

TEST_P(Hosts, TheDaemonEndsWithItsDesktopAndTellsItsClients) {
  const auto expect_end_with = [&](auto& desktop, const Command& options) {
    RunningDaemon daemon = GetParam().start(options, desktop.environment());
    const auto display = connect(daemon.address());
    const Window window(display, {40, 30});
    present_disc(window, kRed);
    desktop.process().signal(SIGTERM);
    window.present();
    display->wait_for_close();
    const Outcome outcome = daemon.process().finish();
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.errors, HasSubstr("lost the connection to the desktop"));
    EXPECT_TRUE(has_left_no_file(daemon));
  };
  XServer x({200, 200});
  expect_end_with(x, {"--size", "160x120"});
  Weston weston(1);
  expect_end_with(weston, {"--rootless"});
}

TEST(X11, TheOpenGlDaemonEndsWhenItsServerDiesAmidFrames) {
  const TemporaryFolder folder;
  std::string script = "window a 100 100\n";
  for (int frame = 0; frame < 5000; ++frame)
    script += frame == 50 ? "sync\n" : "paint\npresent\nsleep 0.002\n";
  write_file(folder / "frames.trap", script);
  // Where in a frame the server dies is a matter of chance.
  for (int round = 0; round < 6; ++round) {
    XServer x({200, 200});
    RunningDaemon daemon = kOnGl.start({"--rootless"}, x.environment());
    Process client(
        {program("trapeze"), "run", folder / "frames.trap", "--display", daemon.address()});
    client.wait_for("synced");
    x.process().signal(SIGTERM);
    // A daemon that spins can end by itself after a minute, which is within the usual patience.
    EXPECT_EQ(daemon.process().finish(std::chrono::seconds(30)).status, 1);
    EXPECT_TRUE(has_left_no_file(daemon));
  }
}

TEST(Stopping, AClientThatIsStillSendingGetsItsCloseEvent) {
  for (int round = 0; round < 10; ++round) {
    RunningDaemon daemon;
    const auto display = connect(daemon.address());
    const Window window(display, {1000, 1000});
    present_disc(window, kRed);
    daemon.process().signal(SIGTERM);
    std::optional<Event> event;
    while (!event || event->kind != Event::Kind::close) {
      Canvas(window).paint();
      event = display->poll_event();
    }
    EXPECT_EQ(daemon.process().finish().status, 0);
  }
}

TEST_P(Hosts, ASignalEndsTheDaemonWhileItsDesktopIsFrozen) {
  XServer x({200, 200});
  RunningDaemon daemon = GetParam().start({"--size", "160x120"}, x.environment());
  const auto display = connect(daemon.address());
  const Window window(display, {40, 30});
  x.process().signal(SIGSTOP);
  window.present();
  daemon.process().signal(SIGTERM);
  const Outcome outcome = daemon.process().finish();
  x.process().signal(SIGCONT);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(has_left_no_file(daemon));
}

TEST_P(Hosts, AnIdleRootlessDaemonSleeps) {
  const XServer x({200, 200});
  RunningDaemon daemon = GetParam().start({"--rootless"}, x.environment());
  const auto wakes = [&] {
    const std::string status = read_file(fmt::format("/proc/{}/status", daemon.process().pid()));
    return std::stol(status.substr(status.find("voluntary_ctxt_switches:") + 24));
  };
  wait_until("it stays asleep", [&] {
    const long before = wakes();
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    return wakes() == before;
  });
}

TEST(Gpu, AResetEndsTheDaemonBeforeAnyoneGetsWrongPixels) {
  const XServer x({200, 200});
  for (const Command& options : {Command{"--headless"}, Command{"--size", "160x120"}}) {
    const TemporaryFolder folder;
    Environment environment = x.environment();
    environment.insert(environment.end(),
                       {"LD_PRELOAD=" GPU_RESET, "RESET_IF_EXISTS=" + folder / "now"});
    RunningDaemon daemon = kOnGl.start(options, environment);
    const Surface surface(connect(daemon.address()), {4, 4});
    expect_to_work(surface.device());

    write_file(folder / "now", "");
    EXPECT_THAT([&] { surface.read(); }, fails_as(ErrorKind::lost_connection));
    const Outcome outcome = daemon.process().finish();
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.errors, HasSubstr("the GPU was reset"));
  }
}

}  // namespace
}  // namespace trapeze::test
