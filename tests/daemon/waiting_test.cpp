// Idle applications, the manual clock and approved pictures.

#include <poll.h>

#include <filesystem>
#include <future>
#include <semaphore>

#include "daemon/application.h"
#include "daemon/raw_client.h"

namespace trapeze::test {
namespace {

using namespace std::chrono_literals;

/// An application whose thread passes each event to `handle`, until its window closes.
class Looping {
 public:
  using Handler = std::function<void(const Window&, const Event&)>;

  Looping(const std::string& address, Handler handle, const ConnectOptions& options = {})
      : control_(address),
        display_(connect(address, options)),
        window_(display_, {40, 40}, {.title = "Loop"}) {
    window_.present();
    display_->sync();
    id = control_.info().windows.back().id;
    loop_ = std::async(std::launch::async, [this, handle = std::move(handle)] {
      for (Event event; event = display_->wait_event(), event.kind != Event::Kind::close;)
        handle(window_, event);
    });
  }
  ~Looping() { control_.close(id); }

  WindowId id{};

 private:
  Control control_;
  std::shared_ptr<Display> display_;
  Window window_;
  std::future<void> loop_;
};

void show_number(const Window& window, int number) {
  fill(window, {static_cast<std::uint8_t>(number), 0, 0});
  window.present();
}

int number_in(Control& control, WindowId window) {
  return control.screenshot(window).pixel(0, 0).red();
}

using Waiting = WithDaemon;

TEST_F(Waiting, IdleComesOnlyAfterEveryEventAndTheFramesThatItAskedFor) {
  for (const ConnectOptions& options :
       {ConnectOptions{}, ConnectOptions{.reconnect = ConnectOptions::kForever}}) {
    int keys = 0;
    const Looping app(
        daemon.address(),
        [&](const Window& window, const Event& event) {
          if (event.kind == Event::Kind::key_down) ++keys;
          if (event.kind == Event::Kind::key_up) window.request_frame();
          if (event.kind == Event::Kind::frame) show_number(window, keys);
        },
        options);
    for (int round = 1; round <= 20; ++round) {
      for (int i = 0; i < 3; ++i) press(control, "a");
      control.wait_until_idle(kPatience);
      ASSERT_EQ(number_in(control, app.id), 3 * round);
    }
  }
}

TEST_F(Waiting, ABusyOrAnimatingApplicationIsNamedAndAnotherCanBeWaitedForAlone) {
  std::binary_semaphore may_go_on(0);
  const Looping quiet(daemon.address(), [](const Window&, const Event&) {});
  const Looping busy(daemon.address(), [&](const Window& window, const Event& event) {
    if (event.kind == Event::Kind::key_down) may_go_on.acquire();
    if (event.kind == Event::Kind::key_up || event.kind == Event::Kind::frame)
      window.request_frame();
  });
  control.wait_until_idle(kPatience);
  press(control, "a");
  EXPECT_THAT([&] { control.wait_until_idle(300ms); },
              fails_with("window 2 ('Loop') is still busy"));
  control.wait_until_idle(kPatience, quiet.id);
  may_go_on.release();
  EXPECT_THAT([&] { control.wait_until_idle(300ms); },
              testing::AllOf(fails_as(ErrorKind::timeout), fails_with("window 2 ('Loop')")));
  EXPECT_THAT([&] { control.wait_until_idle(1s, WindowId{9}); }, fails_with("no window 9"));
}

TEST_F(Waiting, ALoopOfItsOwnIsIdleOnceItSaysSo) {
  const Application app(daemon.address(), {40, 40});
  app.take(Event::Kind::frame);
  EXPECT_THAT([&] { control.wait_until_idle(50ms); }, fails_with("must call Display::report_idle"));

  press(control, "a");
  auto waiter = std::async(std::launch::async, [&] { control.wait_until_idle(kPatience); });
  pollfd events{app.display->event_descriptor(), POLLIN};
  // It has not taken the key, so saying so is not enough.
  app.display->sync();
  app.display->report_idle();
  EXPECT_EQ(waiter.wait_for(100ms), std::future_status::timeout);
  while (waiter.wait_for(0s) != std::future_status::ready) {
    while (app.display->poll_event()) {
    }
    app.display->report_idle();
    poll(&events, 1, 10);
  }
  waiter.get();
}

TEST_F(Waiting, AClientOfTheFirstProtocolCannotSayAndHearsNoQuestion) {
  RawClient old(daemon.address());
  old.ask(message("(hello = (version = 1))"));
  old.send(
      message("(createSurface = (surface = 1, width = 9, height = 9)), "
              "(configureWindow = (surface = 1)), (present = 1)"));
  ASSERT_TRUE(
      control.wait_until([](const DisplayInfo& info) { return !info.windows.empty(); }, kPatience));
  EXPECT_THAT([&] { control.wait_until_idle(kPatience); },
              testing::AllOf(fails_as(ErrorKind::unsupported), fails_with("use expect")));
  old.send(message("(sync = void)"));
  for (std::string reply; reply = old.reply(), reply.find("synced") == reply.npos;)
    ASSERT_THAT(reply, testing::HasSubstr("event"));
}

TEST_F(Waiting, FrameThirtySevenOfAManualClockIsTheSameEachTime) {
  EXPECT_THAT([&] { control.tick(); }, fails_with("--clock manual"));
  const RunningDaemon manual({"--headless", "--clock", "manual", "--refresh", "50"});
  Control steering(manual.address());
  std::vector<std::chrono::microseconds> times;
  const Looping app(manual.address(), [&](const Window& window, const Event& event) {
    if (event.kind == Event::Kind::frame) times.push_back(event.time);
    show_number(window, static_cast<int>(times.size()));
    window.request_frame();
  });
  steering.wait_until_idle(kPatience);
  EXPECT_EQ(number_in(steering, app.id), 0);
  EXPECT_EQ(steering.tick(37, kPatience), std::nullopt);
  steering.wait_until_idle(kPatience);
  ASSERT_EQ(number_in(steering, app.id), 37);
  for (int i = 0; i < 37; ++i) EXPECT_EQ(times[i], (i + 1) * 20ms);

  const Application deaf(manual.address(), {9, 9});
  EXPECT_THAT(steering.tick(3, 20ms),
              testing::Optional(testing::HasSubstr("the application of window")));
}

TEST_F(Waiting, ExpectWaitsForThePictureOrLeavesWhatDiffers) {
  const TemporaryFolder folder;
  const std::string approved = folder / "a.png";
  const Application app(daemon.address(), {40, 40});
  ExpectOptions options{.window = WindowId{1}, .timeout = 30ms};
  EXPECT_THAT([&] { control.expect(approved, options); }, fails_with("no approved picture"));
  Image wanted = control.screenshot(options.window);
  wanted.set_pixel(5, 6, premultiply(kBlue));
  write_png(wanted, approved);

  EXPECT_THAT([&] { control.expect(approved, options); }, fails_as(ErrorKind::timeout));
  EXPECT_EQ(read_image(folder / "a.actual.png").pixel(5, 6), premultiply(kRed));
  const Image map = read_image(folder / "a.diff.png");
  EXPECT_NE(map.pixel(5, 6), map.pixel(6, 6));
  options.ignored = {{0, 0, 5, 40}, {6, 0, 40, 40}};
  EXPECT_THAT([&] { control.expect(approved, options); }, fails_as(ErrorKind::timeout));
  options.ignored = {{5, 6, 6, 7}};
  control.expect(approved, options);
  EXPECT_FALSE(std::filesystem::exists(folder / "a.actual.png"));

  auto waiter = std::async(std::launch::async, [&] {
    control.expect(approved, {.window = WindowId{1}, .timeout = kPatience});
  });
  fill(app.window, kBlue, {5, 6, 6, 7});
  app.window.present();
  app.display->sync();
  waiter.get();

  control.expect(approved, {.timeout = 30ms, .update = true});
  EXPECT_EQ(read_image(approved).size(), kScreen);
}

}  // namespace
}  // namespace trapeze::test
