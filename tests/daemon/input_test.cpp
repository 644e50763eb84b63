// Input, focus and the user's hand on windows, through a headless daemon's control socket.

#include <screen/screen.h>

#include <fmt/core.h>
#include <poll.h>

#include <csignal>

#include "daemon/fixture.h"

namespace trapeze::test {
namespace {

using enum Event::Kind;
using testing::ElementsAre;
using testing::IsEmpty;

constexpr int kBar = 28;

std::string describe(const Event& event) {
  const std::string at = fmt::format("{},{}", event.position.x, event.position.y);
  switch (event.kind) {
    case pointer_move:
      return "move " + at;
    case pointer_leave:
      return "leave";
    case button_down:
      return "down " + at;
    case button_up:
      return "up " + at;
    case wheel:
      return fmt::format("wheel {} by {}", at, event.scroll.y);
    case key_down:
      return "press " + event.key;
    case key_up:
      return "release " + event.key;
    case text:
      return "text " + event.text;
    case focus_in:
      return "in";
    case focus_out:
      return "out";
    case resize:
      return fmt::format("resize {}x{}", event.size.width, event.size.height);
    case frame:
      return "frame";
    case close_request:
      return "close?";
    case close:
      return "close";
    default:
      return "unknown";
  }
}

/// A client with one red window.
struct App {
  App(const std::string& address, Size extent, const WindowOptions& options)
      : display(connect(address)), window(display, extent, options) {
    show();
  }

  void show() const {
    fill(window, kRed);
    window.present();
    display->sync();
  }

  /// All that has happened to it since the last call.
  std::vector<std::string> events() const {
    display->sync();
    std::vector<std::string> all;
    while (const auto event = display->poll_event()) all.push_back(describe(*event));
    return all;
  }

  std::shared_ptr<Display> display;
  Window window;
};

class Input : public testing::Test {
 protected:
  explicit Input(const std::string& scale = "1")
      : daemon({"--headless", "--size", "400x300", "--scale", scale}) {}

  App open(const Box& box, WindowOptions options = {}) {
    options.position = box.origin();
    return {daemon.address(), box.size(), options};
  }
  WindowInfo top() { return control.info().windows.back(); }

  void pointer(Event::Kind kind, Point at, Modifiers held = {}) {
    control.inject({.kind = kind, .position = at, .button = Button::left, .modifiers = held});
  }
  void drag(Point from, Point to, Modifiers held = {}) {
    pointer(button_down, from, held);
    if (from != to) pointer(pointer_move, to, held);
    pointer(button_up, to, held);
  }
  void click(Point at) { drag(at, at); }
  void key(Event::Kind kind, const std::string& name, Modifiers held = {}) {
    control.inject({.kind = kind, .modifiers = held, .key = name});
  }

  RunningDaemon daemon;
  Control control{daemon.address()};
};

TEST_F(Input, ThePointerReachesOnlyTheTopWindowUnderIt) {
  const App below = open({0, 0, 100, 100});
  const App above = open({50, 50, 150, 150});
  EXPECT_THAT(below.events(), ElementsAre("in", "out"));
  EXPECT_THAT(above.events(), ElementsAre("in"));

  pointer(pointer_move, {50, 60.5});
  control.inject({.kind = wheel, .position = {99, 99}, .scroll = {0, 1}});
  control.inject({.kind = wheel, .position = {99, 99}, .scroll = {0, 2}});
  pointer(pointer_move, {49.5, 60});
  pointer(pointer_move, {150, 60});
  EXPECT_THAT(above.events(), ElementsAre("move 0,10.5", "wheel 49,49 by 3", "leave"));
  EXPECT_THAT(below.events(), ElementsAre("move 49.5,60", "leave"));
}

TEST_F(Input, AClickRaisesAndFocusesAndItsDragStaysWithItsWindow) {
  const App first = open({0, 0, 100, 100});
  const App second = open({50, 50, 150, 150});
  first.events();
  second.events();

  drag({10, 10}, {140, 140});
  EXPECT_THAT(first.events(),
              ElementsAre("in", "down 10,10", "move 140,140", "up 140,140", "leave"));
  EXPECT_THAT(second.events(), ElementsAre("out"));
  EXPECT_EQ(top().position, (Offset{0, 0}));
  EXPECT_TRUE(top().focused);
}

TEST_F(Input, AKeyThatWentDownInOneWindowTellsNoOtherOfItself) {
  const App first = open({0, 0, 50, 50});
  const App second = open({50, 0, 100, 50});
  key(key_down, "p");
  control.inject({.kind = text, .text = "p"});
  click({10, 10});
  first.events();

  control.inject({.kind = key_down, .key = "p", .repeat = true});
  control.inject({.kind = text, .text = "p"});
  key(key_up, "p");
  key(key_down, "q");
  control.inject({.kind = text, .text = "q\x1b"});
  key(key_up, "q");
  EXPECT_THAT(first.events(), ElementsAre("press q", "text q\uFFFD", "release q"));
  EXPECT_THAT(second.events(), ElementsAre("in", "press p", "text p", "out"));
}

TEST_F(Input, ANewWindowCannotTakeTheKeyboardFromAnApplicationInUse) {
  const App editor = open({0, 0, 50, 50});
  key(key_down, "a");
  const App intruder = open({0, 0, 400, 300});
  key(key_down, "b");
  EXPECT_THAT(intruder.events(), IsEmpty());
  EXPECT_THAT(editor.events(), ElementsAre("in", "press a", "press b"));

  const Window dialog(editor.display, {10, 10});
  dialog.present();
  editor.display->sync();
  EXPECT_EQ(editor.display->wait_event().window, editor.window.id());
  const Event gained = editor.display->wait_event();
  EXPECT_EQ(gained.kind, focus_in);
  EXPECT_EQ(gained.window, dialog.id());
}

TEST_F(Input, TheKeyboardStaysWithAnApplicationWhoseDialogCloses) {
  const App editor = open({0, 0, 50, 50});
  key(key_down, "a");
  const App intruder = open({100, 0, 101, 1});
  Window(editor.display, {10, 10}).present();
  editor.display->sync();
  const App latecomer = open({200, 0, 201, 1});
  key(key_down, "b");
  EXPECT_THAT(intruder.events(), IsEmpty());
  EXPECT_THAT(latecomer.events(), IsEmpty());
  EXPECT_THAT(editor.events(), ElementsAre("in", "press a", "out", "in", "press b"));
}

TEST_F(Input, AnotherApplicationsWindowsCannotFillTheQueueWithChangesOfFocus) {
  const App bystander = open({0, 0, 50, 50});
  const auto flasher = connect(daemon.address());
  for (int round = 0; round < 5000; ++round) Window(flasher, {1, 1}).present();
  flasher->sync();
  EXPECT_THAT(bystander.events(), ElementsAre("in", "out", "in"));
}

TEST_F(Input, AClickThatEndsANamedWindowLeavesThePointerFree) {
  const App other = open({0, 0, 50, 50});
  const App doomed = open({100, 0, 150, 50});
  const WindowId id = top().id;
  control.inject({.kind = button_down, .button = Button::right}, id);
  control.close(id);
  other.events();
  click({10, 10});
  EXPECT_THAT(other.events(), ElementsAre("down 10,10", "up 10,10"));
}

TEST_F(Input, TheRestOfADragWhoseWindowHasGoneReachesNoOther) {
  const App other = open({0, 0, 50, 50});
  const App doomed = open({100, 0, 150, 50});
  pointer(button_down, {110, 10});
  control.close(top().id);
  other.events();
  pointer(pointer_move, {10, 10});
  pointer(button_up, {10, 10});
  EXPECT_THAT(other.events(), IsEmpty());
}

TEST_F(Input, InputForANamedWindowReachesItUnderAnother) {
  const App hidden = open({30, 40, 80, 90});
  const WindowId id = top().id;
  const App cover = open({0, 0, 400, 300});
  hidden.events();
  control.inject({.kind = pointer_move, .position = {1, 2}}, id);
  control.inject({.kind = text, .text = "é"}, id);
  EXPECT_THAT(hidden.events(), ElementsAre("move 1,2", "in", "text é"));
  EXPECT_THAT(cover.events(), ElementsAre("in", "out"));
}

TEST_F(Input, BadInputIsRefusedByName) {
  const auto refusal = [&](const Event& input, WindowId window = WindowId::none) {
    return [=, this] { control.inject(input, window); };
  };
  EXPECT_THAT(refusal({.kind = close}), fails_with("only the pointer's and the keyboard's"));
  EXPECT_THAT(refusal({.position = {std::nan(""), 0}}), fails_with("input: nan"));
  EXPECT_THAT(refusal({.kind = button_down}), fails_with("lacks its button"));
  EXPECT_THAT(refusal({.kind = text, .text = std::string(1025, 'x')}), fails_with("limit is 1024"));
  EXPECT_THAT(refusal({}, WindowId{7}), fails_with("no window 7"));
}

TEST_F(Input, ATitleBarShowsTheTitleAndTheFocusAboveTheContent) {
  const App app = open({50, 50, 250, 100});
  const Image bare = control.screenshot();
  EXPECT_EQ(bare.pixel(52, 49), daemon::Screen::kBackground);

  const auto count_unlike_bar = [&] {
    const Image screen = control.screenshot();
    EXPECT_EQ(screen.pixel(50, 50), premultiply(kRed));
    EXPECT_EQ(screen.pixel(52, 50 - kBar - 1), daemon::Screen::kBackground);
    int count = 0;
    for (int y = 50 - kBar; y < 50; ++y) {
      for (int x = 50; x < 220; ++x) count += screen.pixel(x, y) != screen.pixel(52, 49) ? 1 : 0;
    }
    return count;
  };
  const auto ink_of = [&](const std::string& title) {
    app.window.set_title(title);
    app.display->sync();
    return count_unlike_bar();
  };
  EXPECT_EQ(ink_of(" "), 0);
  const int one = ink_of("H");
  EXPECT_GT(one, 20);
  EXPECT_GT(ink_of("HHH"), 2 * one);

  const Premultiplied focused = control.screenshot().pixel(52, 49);
  const App other = open({300, 200, 310, 210});
  EXPECT_NE(control.screenshot().pixel(52, 49), focused);
  app.window.set_title("");
  app.display->sync();
  EXPECT_EQ(control.screenshot().pixel(52, 49), daemon::Screen::kBackground);
}

TEST_F(Input, AHungApplicationsWindowMovesAndCloses) {
  Process hung({program("trapeze"), "run", "-"}, {"TRAPEZE_DISPLAY=" + daemon.address()});
  const Image empty = control.screenshot();
  hung.write("window w 100 50 20 40\ntitle Hung\ncolor red\npaint\npresent\nsync\n");
  hung.wait_for("synced");
  hung.signal(SIGSTOP);

  drag({30, 30}, {130, 80});
  EXPECT_EQ(top().position, (Offset{120, 90}));
  EXPECT_EQ(control.screenshot().pixel(120, 90), premultiply(kRed));
  drag({130, 80}, {130, -500});
  EXPECT_EQ(top().position, (Offset{120, kBar})) << "the bar stays within reach";

  drag({210, 10}, {150, 50});
  EXPECT_EQ(control.info().windows.size(), 1U) << "the press slid off the button";
  click({210, 10});
  EXPECT_TRUE(control.screenshot() == empty);

  hung.signal(SIGCONT);
  hung.write("present\nsync\n");
  EXPECT_EQ(hung.finish().status, 0);
}

TEST_F(Input, AltMovesSwitchesAndClosesEvenBareWindows) {
  const App first = open({0, 0, 50, 50});
  const App second = open({100, 0, 150, 50});
  drag({110, 10}, {115, 30}, {.alt = true});
  EXPECT_EQ(top().position, (Offset{105, 20}));
  key(key_down, "tab", {.alt = true});
  key(key_down, "f4", {.alt = true});
  EXPECT_THAT(first.events(), ElementsAre("in", "out", "in", "close"));
  EXPECT_THAT(second.events(), ElementsAre("in", "out", "in"));
}

TEST_F(Input, AWindowThatConfirmsClosesAtTheSecondRequest) {
  const App app = open({0, 0, 50, 50}, {.confirms_close = true});
  const WindowId id = top().id;
  control.close(id);
  EXPECT_THAT(app.events(), ElementsAre("in", "close?"));
  EXPECT_EQ(top().id, id);
  control.close(id);
  EXPECT_THAT(app.events(), ElementsAre("close"));
  app.window.set_title("back again");
  app.show();
  EXPECT_THAT(control.info().windows, IsEmpty());
}

TEST_F(Input, DraggingAnEdgeAsksForASizeAndTheOppositeEdgesStay) {
  const App app = open({100, 100, 200, 200}, {.title = "T", .resizable = true});
  app.events();
  drag({203, 203}, {233, 213});
  EXPECT_THAT(app.events(), ElementsAre("resize 130x110"));
  EXPECT_EQ(top().size, (Size{100, 100})) << "the application has not answered";
  drag({97, 150}, {390, 0});
  EXPECT_THAT(app.events(), ElementsAre("resize 80x100")) << "the least width";

  drag({97, 100 - kBar - 2}, {77, 100 - kBar - 12});
  EXPECT_THAT(app.events(), ElementsAre("resize 120x110"));
  app.window.resize({120, 110});
  app.window.present();
  app.display->sync();
  EXPECT_EQ(Box::of(top().size, top().position), (Box{80, 90, 200, 200}));
  const Image screen = control.screenshot();
  EXPECT_EQ(screen.pixel(179, 189), premultiply(kRed));
  EXPECT_EQ(screen.pixel(180, 189), daemon::Screen::kBackground);
}

TEST_F(Input, OnlyAResizableWindowIsAskedForASize) {
  const App app = open({100, 100, 200, 200}, {.title = "T"});
  drag({203, 203}, {233, 213});
  EXPECT_THAT([&] { control.resize(top().id, {90, 90}); }, fails_with("not resizable"));
  EXPECT_THAT(app.events(), ElementsAre("in"));
}

TEST_F(Input, EachRequestBringsOneFrameEvent) {
  const App app = open({0, 0, 10, 10});
  app.events();
  std::chrono::microseconds last{};
  for (int round = 0; round < 3; ++round) {
    app.window.request_frame();
    const Event event = app.display->wait_event();
    EXPECT_EQ(event.kind, frame);
    EXPECT_GT(event.time, std::exchange(last, event.time));
  }
  app.show();
  EXPECT_FALSE(app.display->poll_event(std::chrono::milliseconds(50)));
}

TEST_F(Input, TheDescriptorIsReadableExactlyWhileAnEventWaits) {
  const App app = open({0, 0, 10, 10});
  pollfd watched{.fd = app.display->event_descriptor(), .events = POLLIN};
  EXPECT_EQ(poll(&watched, 1, 0), 1) << "a sync has already taken the event out of the socket";
  app.events();
  EXPECT_EQ(poll(&watched, 1, 0), 0);

  key(key_down, "a");
  EXPECT_EQ(poll(&watched, 1, 30'000), 1);
  EXPECT_EQ(app.display->wait_event().key, "a");

  daemon.process().signal(SIGKILL);
  EXPECT_EQ(poll(&watched, 1, 30'000), 1);
  EXPECT_THAT([&] { app.display->wait_event(); }, fails_with("lost the daemon"));
  EXPECT_EQ(poll(&watched, 1, 0), 1);
}

TEST_F(Input, AControlConnectionWaitsForAWindow) {
  using std::chrono::milliseconds;
  const auto has_window = [](const DisplayInfo& info) { return !info.windows.empty(); };
  EXPECT_FALSE(control.wait_until(has_window, milliseconds(20)));
  const Process hello({program("trapeze-hello")}, {"TRAPEZE_DISPLAY=" + daemon.address()});
  EXPECT_TRUE(control.wait_until(has_window, milliseconds::max()));
}

class DenseScreen : public Input {
 protected:
  DenseScreen() : Input("2") {}
};

TEST_F(DenseScreen, WindowsDrawingsAndEventsAreInUnitsOfTheScale) {
  const App app = open({10, 40, 110, 90}, {.title = "T", .resizable = true});
  EXPECT_EQ(Box::of(top().size, top().position), (Box{20, 80, 220, 180}));

  const Path disc = Path().add_circle({{50, 25}, 20});
  const Surface expected(memory_device(), {200, 100});
  fill(expected, kRed);
  Canvas doubled(expected);
  doubled.scale(2, 2);
  doubled.fill(disc);
  Canvas(app.window).fill(disc);
  EXPECT_TRUE(app.window.read() == expected.read());

  const Surface copy(app.display, app.window.extent(), Format::argb32, 2);
  Canvas copier(copy);
  copier.set_source(app.window);
  copier.paint();
  EXPECT_TRUE(copy.read() == expected.read());

  pointer(pointer_move, {25, 90});
  control.resize(top().id, {300, 120});
  EXPECT_THAT(app.events(), ElementsAre("in", "move 2.5,5", "resize 150x60"));
  EXPECT_NE(control.screenshot().pixel(22, 80 - 2 * kBar), daemon::Screen::kBackground);
}

}  // namespace
}  // namespace trapeze::test
