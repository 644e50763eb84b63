// What an application sees while it has no daemon.

#include <poll.h>
#include <sys/wait.h>

#include <cstring>

#include "survival/fixture.h"

namespace trapeze::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;

using Absence = Survival;

TEST_F(Absence, ADaemonMayStartLate) {
  daemons.stop();
  const auto early = connect_for_good(daemons.address());
  const Window first = shown(early, {.title = "Early"});
  EXPECT_EQ(first.read().pixel(0, 0), premultiply(kRed));
  EXPECT_THAT(early->wait_event().text, HasSubstr("no daemon at"));
  daemons.start();
  EXPECT_EQ(early->screen().extent, (Size{1280, 800}));
  EXPECT_THAT(daemons.windows(), testing::Contains(testing::Field(&WindowInfo::title, "Early")));
}

TEST_F(Absence, QuestionsAreAnsweredAtOnce) {
  lose_daemon();
  EXPECT_EQ(display->screen().extent, (Size{1280, 800}));
  EXPECT_FALSE(display->copy_text("lost"));
  EXPECT_EQ(display->paste(), std::nullopt);
  expect_to_work(display);
}

TEST_F(Absence, BadRequestsGetTheDaemonsErrorsAndChangeNothing) {
  restart({"--client-memory", "8", "--client-windows", "1", "--client-resources", "3"});
  const Surface plain(display, {4, 4});
  const std::vector<std::function<void()>> faults{
      [&] { display->present(plain.id()); },
      [&] { display->request_frame(SurfaceId{99}); },
      [&] {
        display->create_surface(plain.id(), {4, 4}, Format::a8);
      },
      [&] { display->destroy_shape(ShapeId{99}); },
      [&] { display->configure_window(plain.id(), {}); },
      [&] {
        window.configure({.position = Offset{1 << 30, 0}});
      },
      [&] { window.configure({.role = WindowRole::dialog, .parent = plain.id()}); },
      [&] {
        window.set_cursor({.image = Image({2, 2}), .hotspot = {2, 0}});
      },
      [&] {
        window.resize({2000, 2000});
      },
      [&] { Shape(display, std::vector<Trapezoid>(300'000)); },
      [&] { std::pair(Shape(display, {}), Shape(display, {})); },
      [&] {
        window.read({0, 0, 61, 1});
      }};
  const auto errors = [&] {
    std::vector<std::string> all;
    for (const auto& fault : faults) {
      try {
        fault();
        display->sync();
        ADD_FAILURE() << "fault " << all.size() << " was taken";
      } catch (const Error& error) {
        // Only a count of bytes may differ.
        all.emplace_back(error.what(),
                         error.kind() == ErrorKind::quota ? 18 : std::strlen(error.what()));
      }
    }
    return all;
  };
  const std::vector<std::string> of_daemon = errors();
  lose_daemon();
  EXPECT_EQ(errors(), of_daemon);
  daemons.start();
  events_until(*display, Event::Kind::reconnected);
  EXPECT_EQ(content_of(daemons.windows().at(0)), (Box{30, 50, 90, 90}));
}

TEST_F(Absence, TheChildrenOfAFreedWindowClose) {
  std::optional<Window> parent = shown(display, {});
  const Window dialog = shown(display, {.role = WindowRole::dialog, .parent = parent->id()});
  lose_daemon();
  parent.reset();
  EXPECT_THAT(pending_events(*display), ElementsAre(is_event(Event::Kind::close, dialog.id())));
  daemons.start();
  events_until(*display, Event::Kind::reconnected);
  dialog.set_title("Orphan");
  display->sync();
  EXPECT_EQ(daemons.windows().size(), 1);
}

TEST_F(Absence, TheEventDescriptorOutlastsEveryDaemon) {
  pollfd watched{display->event_descriptor(), POLLIN};
  const auto sleep_until = [&](Event::Kind kind) {
    for (std::optional<Event> event; !event || event->kind != kind; event = display->poll_event()) {
      ASSERT_TRUE(event || poll(&watched, 1, 100000) == 1);
    }
  };
  lose_daemon();
  EXPECT_EQ(poll(&watched, 1, 0), 0);
  daemons.start();
  sleep_until(Event::Kind::reconnected);
  daemons.control().inject({.kind = Event::Kind::text, .text = "a"});
  sleep_until(Event::Kind::text);
}

TEST_F(Absence, PatienceEnds) {
  const auto hasty = connect(daemons.address(), {.reconnect = 50ms});
  daemons.stop();
  const auto wait = [&] { hasty->wait_for_close(); };
  EXPECT_THAT(wait, fails_with("gave up after 0.05 s: no daemon at"));
  EXPECT_THAT(wait, fails_as(ErrorKind::lost_connection));
}

TEST_F(Absence, AnOptionOverridesTheEnvironment) {
  daemons.stop();
  const auto script = [&](const std::string& setting, const Command& options) {
    Command command{program("trapeze"), "run", "-", "--display", daemons.address()};
    command.insert(command.end(), options.begin(), options.end());
    return run(command, {"TRAPEZE_RECONNECT=" + setting}, "window w 9 9\npresent\n");
  };
  EXPECT_EQ(script("forever", {}).status, 0);
  EXPECT_EQ(script("", {"--reconnect", "60"}).status, 0);
  EXPECT_THAT(script("", {}).errors, HasSubstr("no daemon at"));
  EXPECT_THAT(script("60", {"--reconnect", "0"}).errors, HasSubstr("no daemon at"));
  EXPECT_THAT(script("soon", {}).errors, HasSubstr("TRAPEZE_RECONNECT: 'soon' is neither"));
  EXPECT_EQ(script("", {"--reconnect", "-1"}).status, 2);
}

TEST_F(Absence, TheChildOfAForkLeavesTheConnectionAlone) {
  const pid_t child = fork();
  if (child == 0) {
    const bool throws =
        testing::Value([&] { display->sync(); }, fails_with("the parent of a fork"));
    window = Window(memory_device(), {1, 1});
    display.reset();
    _exit(throws ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
  EXPECT_THAT(pending_events(*display), ElementsAre(is_event(Event::Kind::focus_in, window.id())));
  EXPECT_EQ(daemons.windows().size(), 1);
}

}  // namespace
}  // namespace trapeze::test
