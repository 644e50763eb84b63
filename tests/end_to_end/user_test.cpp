// A user's hands, played by xdotool, on two applications in each mode of the daemon. What X shows
// is the evidence.

#include <trapeze/trapeze.h>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <atomic>
#include <mutex>
#include <thread>

#include "end_to_end/x_server.h"
#include "support/running_daemon.h"

namespace trapeze::test {
namespace {

constexpr Size kScreen{640, 480};

/// An application on a thread of its own. Its window has one colour, but for a white square in its
/// corner for each letter typed.
class App {
 public:
  App(const std::string& address, const std::string& title, Offset position, Color color)
      : color_(color),
        display_(connect(address)),
        window_(display_, {160, 100}, {.position = position, .title = title, .resizable = true}) {
    draw();
    display_->sync();
    thread_ = std::jthread([this](const std::stop_token& stop) {
      while (!stop.stop_requested() && !closed_) {
        if (const auto event = display_->poll_event(std::chrono::milliseconds(20))) handle(*event);
      }
    });
  }

  bool closed() const { return closed_; }
  bool focused() const { return focused_; }
  /// What it has seen of keys, text, buttons and the wheel.
  std::string log() const {
    const std::lock_guard lock(mutex_);
    return log_;
  }

  /// The smallest box around the pixels of its colour.
  Box bounds_in(const Image& screen) const {
    Box bounds;
    for (int y = 0; y < screen.size().height; ++y) {
      for (int x = 0; x < screen.size().width; ++x) {
        if (screen.pixel(x, y) == premultiply(color_)) bounds = hull(bounds, {x, y, x + 1, y + 1});
      }
    }
    return bounds;
  }

 private:
  void handle(const Event& event) {
    using enum Event::Kind;
    const std::lock_guard lock(mutex_);
    const auto [x, y] = event.position;
    if (event.kind == focus_in || event.kind == focus_out) focused_ = event.kind == focus_in;
    if (event.kind == close) closed_ = true;
    if (event.kind == button_down) log_ += fmt::format("[{},{}]", x, y);
    if (event.kind == wheel) log_ += fmt::format("[{} down]", event.scroll.y);
    if (event.kind == key_down && event.key.size() > 1) log_ += "<" + event.key + ">";
    if (event.kind == resize) window_.resize(event.size);
    if (event.kind == text) {
      log_ += event.text;
      ++letters_;
    }
    if (event.kind == resize || event.kind == text) draw();
  }

  void draw() const {
    Canvas canvas(window_);
    canvas.set_source(color_);
    canvas.paint();
    canvas.set_source(Color::rgb(0xFFFFFF));
    canvas.fill(Path().add_rect({1, 1, 10.0 * letters_, 10}));
    window_.present();
  }

  Color color_;
  std::shared_ptr<Display> display_;
  Window window_;
  int letters_ = 0;
  mutable std::mutex mutex_;
  std::string log_;
  std::atomic<bool> focused_ = false;
  std::atomic<bool> closed_ = false;
  std::jthread thread_;
};

/// Where the grips of a window lie, from the corners of its content.
struct Grips {
  Offset bar;     ///< From the top left.
  Offset close;   ///< From the top right.
  Offset corner;  ///< From the bottom right.
};

/// The parameter is the back end.
class User : public testing::TestWithParam<const char*> {
 protected:
  /// Both applications show, the green one on top and clear of the red.
  void start(Command options) {
    options.insert(options.end(), {"--backend", GetParam()});
    daemon = std::make_unique<RunningDaemon>(options, x.environment());
    red = std::make_unique<App>(daemon->address(), "Red", Offset{40, 60}, Color::rgb(0xC80A0A));
    green =
        std::make_unique<App>(daemon->address(), "Green", Offset{300, 200}, Color::rgb(0x0AC80A));
    for (const App* app : {red.get(), green.get()}) {
      wait_until("a window shows", [&] { return box_of(*app).size() == Size{160, 100}; });
    }
  }

  Box box_of(const App& app) const { return app.bounds_in(x.dump()); }

  void expect_box(const App& app, const Box& box) const {
    wait_until(fmt::format("X shows a window at {}, {} to {}, {}", box.left, box.top, box.right,
                           box.bottom),
               [&] { return box_of(app) == box; });
  }

  static void expect_log(const App& app, const std::string& log) {
    wait_until("an application has seen " + log, [&] { return app.log().size() >= log.size(); });
    EXPECT_EQ(app.log(), log);
  }

  void click(Offset at) const { x.xdotool(fmt::format("mousemove {} {} click 1", at.x, at.y)); }

  void drag(Offset from, Offset by) const {
    const Offset half = from + Offset{by.x / 2, by.y / 2};
    x.xdotool(fmt::format(
        "mousemove {} {} mousedown 1 sleep 0.1 mousemove {} {} sleep 0.1 mousemove {} {} sleep 0.1 "
        "mouseup 1",
        from.x, from.y, half.x, half.y, from.x + by.x, from.y + by.y));
  }

  void work_with_both(const Grips& grips) {
    const Box start = box_of(*red);
    const Box other = box_of(*green);

    click(start.origin() + Offset{50, 40});
    wait_until("the red one has the focus", [&] { return red->focused() && !green->focused(); });
    x.xdotool("type Hi");
    x.xdotool("key Return click 5");
    expect_log(*red, "[50,40]<shift>Hi<enter>[1 down]");
    wait_until("X shows two letters", [&] {
      return x.dump().pixel(start.left + 20, start.top + 5) == premultiply(Color::rgb(0xFFFFFF));
    });

    // It goes over the top left corner of the green one, and then under it.
    const Offset step = other.origin() - Offset{100, 60} - start.origin();
    drag(start.origin() + grips.bar, step);
    const Box moved = start.moved(step);
    expect_box(*red, moved);
    const auto overlap = [&] { return x.dump().pixel(other.left + 30, other.top + 20); };
    EXPECT_EQ(overlap().red(), 0xC8);
    click(other.origin() + Offset{150, 90});
    wait_until("the green one is on top", [&] { return overlap().green() == 0xC8; });
    wait_until("the green one has the focus", [&] { return green->focused() && !red->focused(); });
    x.xdotool("type ok");
    expect_log(*green, "[150,90]ok");

    drag(Offset{other.right, other.bottom} + grips.corner, {60, 40});
    const Box grown{other.left, other.top, other.right + 60, other.bottom + 40};
    expect_box(*green, grown);
    const WindowInfo known = Control(daemon->address()).info().windows.at(1);
    EXPECT_EQ(Box::of(known.size, known.position), grown);

    click(Offset{grown.right, grown.top} + grips.close);
    expect_box(*green, {});
    expect_box(*red, moved);
    wait_until("the green one knows", [&] { return green->closed(); });
    click(Offset{moved.right, moved.top} + grips.close);
    expect_box(*red, {});
    wait_until("the red one knows", [&] { return red->closed(); });
    EXPECT_EQ(red->log(), "[50,40]<shift>Hi<enter>[1 down]");
    EXPECT_TRUE(daemon->process().running());
  }

  XServer x{kScreen};
  std::unique_ptr<Process> window_manager;
  std::unique_ptr<RunningDaemon> daemon;
  std::unique_ptr<App> red;
  std::unique_ptr<App> green;
};

INSTANTIATE_TEST_SUITE_P(On, User, testing::Values("cpu", "gl"),
                         [](const auto& backend) { return backend.param; });

TEST_P(User, DragsResizesFocusesTypesAndClosesOnTheSharedScreen) {
  start({"--size", "640x480"});
  EXPECT_EQ(box_of(*red), (Box{40, 60, 200, 160}));
  work_with_both({.bar = {60, -14}, .close = {-14, -14}, .corner = {3, 3}});
}

TEST_P(User, TypesNoTextWithAKeyThatIsACommand) {
  start({"--size", "640x480"});
  click({50, 70});
  x.xdotool("key ctrl+a alt+b c");
  expect_log(*red, "[10,10]<control><alt>c");
}

TEST_P(User, DragsResizesFocusesTypesAndClosesRootlessWindows) {
  const TemporaryFolder home;
  Environment environment = x.environment();
  environment.insert(environment.end(),
                     {"HOME=" + home.path(), "XDG_CONFIG_HOME", "XDG_CACHE_HOME"});
  window_manager = std::make_unique<Process>(
      Command{"openbox", "--sm-disable", "--startup", "echo managing"}, environment);
  window_manager->wait_for("managing");
  start({"--rootless"});
  work_with_both({.bar = {60, -10}, .close = {-9, -10}, .corner = {-5, 2}});
}

TEST_P(User, RootlessWindowsFollowXAndTheControlSocketWithNoWindowManager) {
  start({"--rootless"});
  const std::string window = x.xdotool("search --name ^Red$");
  x.xdotool("windowmove " + window + " 10 20 windowsize " + window + " 200 120");
  expect_box(*red, {10, 20, 210, 140});
  x.xdotool("windowfocus " + window);
  wait_until("the red one has the focus", [&] { return red->focused(); });

  Control control(daemon->address());
  const WindowInfo known = control.info().windows.at(1);
  EXPECT_EQ(known.position, (Offset{10, 20}));
  EXPECT_EQ(red->bounds_in(control.screenshot()), (Box{10, 20, 210, 140}));
  control.move(known.id, {30, 300});
  expect_box(*red, {30, 300, 230, 420});

  x.xdotool("windowclose " + window);
  wait_until("the red one knows", [&] { return red->closed(); });
  control.resize(control.info().windows.at(0).id, {90, 70});
  expect_box(*green, {300, 200, 390, 270});
}

}  // namespace
}  // namespace trapeze::test
