// What comes back with a new daemon.

#include "remote/fixture.h"
#include "survival/fixture.h"

namespace trapeze::test {
namespace {

using enum Event::Kind;
using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::Not;

using Return = Survival;

auto appearance_of(const std::vector<WindowInfo>& windows) {
  std::vector<std::tuple<std::string, Box, WindowState, WindowRole, std::string, Box>> all;
  all.reserve(windows.size());
  for (const WindowInfo& one : windows)
    all.emplace_back(one.title, content_of(one), one.state, one.role, one.cursor, one.caret);
  return all;
}

TEST_F(Return, WindowsLookAndLieAsTheUserLeftThem) {
  const Window second = shown(display, {.title = "Second"}, {70, 70}, kBlue);
  const Window dialog =
      shown(display, {.title = "Dialog", .role = WindowRole::dialog, .parent = window.id()},
            {20, 20}, kBlue);
  const Window tip = shown(
      display, {.role = WindowRole::tooltip, .parent = second.id(), .anchor = {60, 60, 1, 1}});
  const Window unshown(display, {9, 9});
  window.set_title("Renamed");
  window.set_cursor({"text"});
  window.set_caret({1, 2, 3, 4});
  window.set_icon(second.read());
  fill(window, kBlue);
  display->sync();

  Control control = daemons.control();
  const std::vector<WindowInfo> at_first = daemons.windows();
  control.move(at_first.at(0).id, {200, 150});
  control.focus(std::ranges::find(at_first, "Second", &WindowInfo::title)->id);
  control.focus(std::ranges::find(at_first, "Dialog", &WindowInfo::title)->id);
  const auto before = appearance_of(daemons.windows());
  const Image screen = control.screenshot();

  for (const int signal : {SIGKILL, SIGTERM}) {
    pending_events(*display);
    daemons.stop(signal);
    daemons.start();
    EXPECT_THAT(events_until(*display, reconnected), Not(Contains(Field(&Event::kind, close))));
    EXPECT_EQ(appearance_of(daemons.windows()), before);
    EXPECT_TRUE(daemons.control().screenshot() == screen);
    EXPECT_EQ(window.read().pixel(0, 0), premultiply(kBlue));
  }
}

TEST_F(Return, AFullscreenWindowStillKnowsItsNormalPlace) {
  window.set_state(WindowState::fullscreen);
  window.resize(events_until(*display, resize).back().size);
  window.present();
  EXPECT_THAT(restart({"--size", "300x200"}), Contains(Field(&Event::size, Size{300, 200})));
  EXPECT_EQ(daemons.windows().at(0).state, WindowState::fullscreen);

  lose_daemon();
  window.set_state(WindowState::normal);
  daemons.start();
  events_until(*display, reconnected);
  EXPECT_THAT(pending_events(*display), Contains(Field(&Event::size, Size{60, 40})));
  EXPECT_EQ(daemons.windows().at(0).position, (Offset{30, 50}));
}

TEST_F(Return, AMoveThatTheDaemonNeverSawOutlastsItsOlderReport) {
  daemons.control().move(daemons.windows().at(0).id, {51, 51});
  daemons.process().signal(SIGSTOP);
  window.configure({.position = Offset{301, 300}});
  display->flush();
  daemons.restart();
  events_until(*display, reconnected);
  EXPECT_EQ(daemons.windows().at(0).position, (Offset{301, 300}));
}

TEST_F(Return, AWindowBeyondASmallerScreenComesIntoView) {
  daemons.control().move(daemons.windows().at(0).id, {900, 700});
  restart({"--size", "300x200"});
  EXPECT_EQ(daemons.windows().at(0).position, (Offset{240, 160}));
}

TEST_F(Return, HeldInputIsReleasedAndPopupsClose) {
  Control control = daemons.control();
  control.inject({.kind = button_down, .position = {35, 55}, .button = Button::right});
  control.inject({.kind = pointer_move, .position = {40, 57}});
  const Window menu = shown(display, {.role = WindowRole::popup, .parent = window.id()});
  control.inject({.kind = key_down, .key = "a"});
  press(control, "b");

  const std::vector<Event> events = lose_daemon();
  ASSERT_THAT(events, ElementsAre(is_event(disconnected), is_event(button_up, window.id()),
                                  is_event(pointer_leave, window.id()), is_event(key_up, menu.id()),
                                  is_event(focus_out, menu.id()), is_event(close, menu.id())));
  EXPECT_EQ(events[1].position, (Point{10, 7}));
  EXPECT_EQ(events[3].key, "a");
  EXPECT_EQ(events[5].closer, Closer::display);

  daemons.start();
  events_until(*display, reconnected);
  menu.present();
  EXPECT_THAT(pending_events(*display), ElementsAre(is_event(focus_in, window.id())));
  EXPECT_EQ(daemons.windows().size(), 1);
}

TEST_F(Return, AWindowThatTheUserClosedStaysClosed) {
  const Window dialog = shown(display, {.role = WindowRole::dialog, .parent = window.id()});
  daemons.control().close(daemons.windows().at(0).id);
  EXPECT_THAT(pending_events(*display),
              Contains(AllOf(is_event(close, window.id()), Field(&Event::closer, Closer::user))));
  EXPECT_THAT(restart(), ElementsAre(is_event(disconnected), is_event(reconnected)));
  window.present();
  dialog.set_title("Still closed");
  display->sync();
  EXPECT_TRUE(daemons.windows().empty());
}

TEST_F(Return, AClientThatDoesNotSurviveLearnsThatTheDisplayClosedItsWindow) {
  const Application mortal(daemons.address(), {9, 9});
  daemons.stop(SIGTERM);
  EXPECT_EQ(events_until(*mortal.display, close).back().closer, Closer::display);
}

TEST_F(Return, ARestoredWindowTakesNoFocusFromAnotherClient) {
  Process script(
      {program("trapeze"), "run", "-", "--reconnect", "forever", "--display", daemons.address()});
  script.write("window late 20 20\npresent\nwait-event reconnected\n");
  wait_until("it shows", [&] { return daemons.windows().size() == 2; });
  script.signal(SIGSTOP);
  restart();
  script.signal(SIGCONT);
  script.wait_for(R"({"event":"reconnected")");
  EXPECT_THAT(daemons.windows(),
              ElementsAre(Field(&WindowInfo::focused, true), Field(&WindowInfo::focused, false)));
}

TEST_F(Return, AFrameThatWasAskedForComesOnceAndTimeRunsOn) {
  window.request_frame();
  const auto earlier = events_until(*display, frame).back().time;
  EXPECT_THAT(restart(), Not(Contains(Field(&Event::kind, frame))));

  lose_daemon();
  window.request_frame();
  EXPECT_THAT(pending_events(*display), ElementsAre());
  daemons.start();
  EXPECT_GT(events_until(*display, frame).back().time, earlier);
}

TEST_F(Return, AnotherScaleIsAnEvent) {
  EXPECT_THAT(restart(), Not(Contains(Field(&Event::kind, screen))));
  EXPECT_THAT(restart({"--scale", "2"}), Contains(is_event(screen, window.id())));
  EXPECT_EQ(display->scale(), 2);
  EXPECT_EQ(display->screen(), (ScreenInfo{{640, 400}, 2}));

  // Its title is as sharp as a new window's.
  const Image restored = daemons.control().screenshot();
  daemons.control().close(daemons.windows().at(0).id);
  const Window twin = shown(display, {.position = Offset{15, 25}, .title = "First"}, {30, 20});
  EXPECT_TRUE(daemons.control().screenshot() == restored);
}

TEST_F(Return, ARefusedStateIsFinalAndShowsNothing) {
  const Surface large(display, {2000, 2000});
  display->sync();
  daemons.restart({"--client-memory", "8"});
  const auto wait = [&] { events_until(*display, reconnected); };
  EXPECT_THAT(wait, fails_with("refuses the application's state: createSurface: size"));
  EXPECT_THAT(wait, fails_as(ErrorKind::quota));
  EXPECT_EQ(daemons.control().info().counters.frames, 0);
}

TEST_F(Return, WhatADaemonRefusedDoesNotComeBack) {
  restart({"--client-memory", "8"});
  window.resize({2000, 2000});
  EXPECT_THAT([&] { display->sync(); }, fails_as(ErrorKind::quota));
  restart();
  EXPECT_EQ(window.read().size(), (Size{60, 40}));
  EXPECT_THROW(window.read({0, 0, 61, 40}), Error);
}

TEST_F(Return, ThePaintExampleKeepsItsPicture) {
  daemons.control().close(daemons.windows().at(0).id);
  Process paint({program("trapeze-paint")},
                {"TRAPEZE_RECONNECT=forever", "TRAPEZE_DISPLAY=" + daemons.address()});
  wait_until("it shows", [&] { return !daemons.windows().empty(); });
  const WindowId id = daemons.windows().at(0).id;
  Control control = daemons.control();
  control.inject({.kind = button_down, .position = {100, 200}, .button = Button::left}, id);
  control.inject({.kind = pointer_move, .position = {300, 200}}, id);
  control.inject({.kind = button_up, .position = {300, 200}, .button = Button::left}, id);
  const Premultiplied ink = premultiply(Color::rgb(0x1D2233));
  wait_until("it paints", [&] { return control.screenshot(id).pixel(290, 200) == ink; });
  const Image before = control.screenshot();

  daemons.restart();
  wait_until("it returns", [&] { return daemons.control().screenshot() == before; });
  EXPECT_TRUE(paint.running());
}

class ReturnOverTls : public WithCredentials {
 protected:
  void start(const TemporaryFolder& credentials) {
    daemons.restart({"--listen", address, "--credentials", credentials.path()});
  }

  const std::string address = RemoteDaemon(ours).remote();
  Daemons daemons{{"--listen", address, "--credentials", ours.path()}};
  std::shared_ptr<Display> display = connect_for_good(address);
  Window window = shown(display, {});
};

TEST_F(ReturnOverTls, TheWindowComesBack) {
  start(ours);
  events_until(*display, reconnected);
  EXPECT_EQ(daemons.control().screenshot(daemons.windows().at(0).id).pixel(9, 9),
            premultiply(kRed));
}

TEST_F(ReturnOverTls, AnotherCertificateIsFinal) {
  start(Credentials());
  EXPECT_THAT([&] { events_until(*display, reconnected); }, fails_with("is not the one pinned"));
  EXPECT_THAT([&] { connect_for_good(address); }, fails_with("is not the one pinned"));
}

TEST_F(ReturnOverTls, ARefusedTokenIsFinal) {
  give_client(Credentials(), {"application.token"});
  start(ours);
  EXPECT_THAT([&] { events_until(*display, reconnected); }, fails_with("the token is wrong"));
}

}  // namespace
}  // namespace trapeze::test
