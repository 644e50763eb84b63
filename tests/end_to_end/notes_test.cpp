// The editor, driven as a user would: headless, and among other programs on an X desktop.

#include <fmt/core.h>

#include <csignal>

#include "daemon/application.h"
#include "end_to_end/weston.h"

namespace trapeze::test {
namespace {

/// `trapeze-notes` on a daemon, with a file of its own.
struct Notepad {
  Notepad(const RunningDaemon& daemon, const std::string& text)
      : control(daemon.address()),
        environment{"TRAPEZE_DISPLAY=" + daemon.address()},
        process({program("trapeze-notes"), (write_file(file, text), file)}, environment) {
    await_windows(1);
  }

  WindowInfo await_windows(std::size_t count) {
    const auto has_them = [&](const DisplayInfo& info) { return info.windows.size() == count; };
    return control.wait_until(has_them, kPatience).value().windows.back();
  }
  void trapeze(Command words) const {
    words.insert(words.begin(), program("trapeze"));
    const Outcome outcome = run(words, environment);
    ASSERT_EQ(outcome.status, 0) << outcome.errors;
  }
  void click_in(const WindowInfo& window, Point at, Button button = Button::left) {
    click(control, at + Point{1.0 * window.position.x, 1.0 * window.position.y}, button);
  }
  void await_file(const std::string& text) const {
    wait_until("the file has " + text, [&] { return read_file(file) == text; });
  }

  TemporaryFolder folder;
  std::string file = folder / "notes.txt";
  Control control;
  Environment environment;
  Process process;
};

TEST(Notes, EditsMixedTextWithMenusTheClipboardAndAnInputMethod) {
  const RunningDaemon daemon;
  Notepad notes(daemon, "one two\nسلام\n");
  const WindowInfo main = notes.await_windows(1);
  notes.trapeze({"key", "shift+ctrl+right"});
  notes.click_in(main, {300, 200}, Button::right);
  notes.click_in(notes.await_windows(2), {20, 28 + 14});
  wait_until("it is cut", [&] { return notes.control.paste() == "one"; });
  notes.await_windows(1);

  notes.trapeze({"key", "ctrl+end", "backspace", "backspace", "enter", "ctrl+v"});
  notes.trapeze({"preedit", "にほん"});
  notes.trapeze({"key", "ctrl+s"});
  notes.await_file(" two\nسلا\none");
  notes.trapeze({"type", "日本!"});
  notes.trapeze({"key", "ctrl+z", "ctrl+s"});
  notes.await_file(" two\nسلا\none日本");

  // View, Text size, Large: the caret grows.
  const int small = notes.await_windows(1).caret.height();
  notes.click_in(main, {120, 14});
  notes.await_windows(2);
  notes.trapeze({"key", "down", "right"});
  EXPECT_EQ(notes.await_windows(3).role, WindowRole::popup);
  notes.trapeze({"key", "up", "enter"});
  wait_until("the text is larger", [&] { return notes.await_windows(1).caret.height() > small; });
}

TEST(Notes, ShowsATooltipAndAsksBeforeItLosesChanges) {
  const RunningDaemon daemon;
  Notepad notes(daemon, "");
  const WindowInfo main = notes.await_windows(1);
  notes.control.inject({.kind = Event::Kind::pointer_move, .position = {20, 14}}, main.id);
  EXPECT_EQ(notes.await_windows(2).role, WindowRole::tooltip);
  notes.click_in(main, {200, 200});
  notes.await_windows(1);

  notes.trapeze({"type", "unsaved"});
  notes.control.close(main.id);
  EXPECT_EQ(notes.await_windows(2).role, WindowRole::dialog);
  notes.trapeze({"key", "enter"});
  EXPECT_EQ(notes.process.finish().status, 0);
  EXPECT_EQ(read_file(notes.file), "unsaved");
}

class OnOpenbox : public testing::Test {
 protected:
  OnOpenbox() {
    wait_until("openbox manages the screen", [&] {
      return run({"wmctrl", "-m"}, x.environment()).status == 0;
    });
  }

  std::string xclip(const std::string& target) const {
    return run({"xclip", "-selection", "clipboard", "-o", "-t", target}, x.environment()).output;
  }
  void focus(const std::string& title) const {
    x.xdotool("search --sync --onlyvisible --name " + title + " windowactivate --sync");
  }

  XServer x{{900, 700}};
  Process openbox{{"openbox", "--sm-disable"}, x.environment()};
};

TEST_F(OnOpenbox, NotesSharesTheClipboardWithXclipAndItsMenuLeavesItsWindow) {
  const RunningDaemon daemon({"--rootless"}, x.environment());
  Notepad notes(daemon, "naïve 日本");
  focus("notes.txt");
  x.xdotool("key ctrl+a ctrl+c");
  wait_until("xclip has it", [&] { return xclip("UTF8_STRING") == "naïve 日本"; });

  write_file(notes.folder / "host.txt", "from the host ✓");
  Process owner({"xclip", "-quiet", "-selection", "clipboard", notes.folder / "host.txt"},
                x.environment());
  wait_until("xclip owns it", [&] { return xclip("UTF8_STRING") == "from the host ✓"; });
  x.xdotool("key ctrl+v ctrl+s");
  notes.await_file("from the host ✓");

  const Box window = content_of(notes.await_windows(1));
  x.xdotool(fmt::format("mousemove {} {} click 3", window.right - 20, window.bottom - 20));
  const WindowInfo menu = notes.await_windows(2);
  const Box box = content_of(menu);
  ASSERT_FALSE(window.contains(box));
  const Image pixels = notes.control.screenshot(menu.id);
  wait_until("the desktop shows it there", [&] {
    return x.dump().pixel(box.right - 5, box.bottom - 5) ==
           pixels.pixel(box.width() - 5, box.height() - 5);
  });
  x.xdotool("mousemove 890 690 click 1");
  notes.await_windows(1);
}

TEST_F(OnOpenbox, LargePicturesCrossToAndFromTheDesktop) {
  const RunningDaemon daemon({"--size", "100x100"}, x.environment());
  Control control(daemon.address());
  std::string bytes(9 << 20, '\0');
  for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<char>(i % 251);
  control.copy(std::array{ClipboardItem{"image/png", bytes}});
  EXPECT_TRUE(xclip("image/png") == bytes);

  const TemporaryFolder folder;
  write_file(folder / "a", bytes);
  Process owner({"xclip", "-quiet", "-selection", "clipboard", "-t", "image/webp", folder / "a"},
                x.environment());
  wait_until("xclip owns it",
             [&] { return control.paste_types() == std::vector<std::string>{"image/webp"}; });
  EXPECT_TRUE(control.paste("image/webp") == bytes);
  EXPECT_EQ(control.paste(), std::nullopt);
}

TEST_F(OnOpenbox, ClosingTheScreenAsksThoseWhoConfirm) {
  RunningDaemon daemon({"--size", "700x500"}, x.environment());
  const Application plain(daemon.address(), {50, 50});
  std::optional<Application> careful(std::in_place, daemon.address(), Size{50, 50},
                                     WindowOptions{.confirms_close = true});
  const Application last(daemon.address(), {50, 50});
  focus("Trapeze");
  x.xdotool("key Control_R+F4");
  last.display->wait_for_close();

  run({"wmctrl", "-c", "Trapeze"}, x.environment());
  wait_until("it is asked",
             [&] { return !careful.value().take(Event::Kind::close_request).empty(); });
  expect_to_work(plain.display);
  careful.reset();
  EXPECT_EQ(daemon.process().finish().status, 0);
}

TEST_F(OnOpenbox, ARootlessWindowGoesFullscreenAndBack) {
  const RunningDaemon daemon({"--rootless"}, x.environment());
  const Application app(daemon.address(), {200, 100}, {.title = "Own", .resizable = true});
  const auto await_size = [&](Size size) {
    wait_until("the desktop's window has that size", [&] {
      for (const Event& event : app.take(Event::Kind::resize)) {
        app.window.resize(event.size);
        app.show(app.window);
      }
      return app.window.extent() == size && x.dump("Own").size() == size;
    });
  };
  app.window.set_state(WindowState::fullscreen);
  await_size({900, 700});
  app.window.set_state(WindowState::normal);
  await_size({200, 100});
}

TEST_F(OnOpenbox, ARootlessWindowReturnsToItsPlaceAndLeavesTheFocusAlone) {
  RunningDaemon first({"--rootless"}, x.environment());
  const RunningDaemon second({"--rootless"}, x.environment());
  const auto display = connect(first.address(), {.reconnect = ConnectOptions::kForever});
  const Window window(display, {200, 100}, {.title = "Own"});
  window.present();
  const auto place = [&] {
    const std::string lines = x.xdotool("search --sync --onlyvisible --name Own getwindowgeometry");
    return lines.substr(lines.find("Position"));
  };
  x.xdotool("search --sync --onlyvisible --name Own windowmove --sync 300 200");
  wait_until("the daemon knows",
             [&] { return Control(first.address()).info().windows.at(0).position.x >= 300; });
  display->sync();
  const std::string before = place();

  const Application other(second.address(), {90, 90}, {.title = "Other"});
  focus("Other");
  display->migrate(second.address());
  first.process().signal(SIGTERM);
  first.process().finish();
  wait_until("it is in its place", [&] { return place() == before; });
  EXPECT_EQ(x.xdotool("getactivewindow getwindowname"), "Other\n");
}

/// The last key that goes down when X's keys are pressed in order, as `key code modifiers`.
std::string last_key(const XServer& x, const Application& app,
                     std::initializer_list<int> keycodes) {
  std::string words;
  for (const int keycode : keycodes) words = fmt::format("{} keydown {}", words, keycode);
  for (const int keycode : keycodes) words = fmt::format("{} keyup {}", words, keycode);
  x.xdotool(words);
  std::vector<Event> downs;
  wait_until("the keys arrive", [&] {
    std::ranges::copy_if(app.take(Event::Kind::key_down), std::back_inserter(downs),
                         std::not_fn(&Event::repeat));
    return downs.size() >= keycodes.size();
  });
  const Event& key = downs.back();
  return fmt::format("{} {}{}{}", key.key, key.code, key.modifiers.control ? " control" : "",
                     key.modifiers.alt ? " alt" : "");
}

TEST(Keys, FollowTheDesktopsLayout) {
  // X numbers the keys of a US keyboard so.
  enum : std::uint8_t {
    k1 = 10,
    kQ = 24,
    kLeftControl = 37,
    kC = 54,
    kCapsLock = 66,
    kRightAlt = 108
  };
  const auto expect = [](Command layout, std::initializer_list<int> keycodes,
                         const std::string& wanted) {
    const XServer x({200, 200});
    layout.insert(layout.begin(), "setxkbmap");
    // The server takes its keymap from the first device that types.
    x.xdotool("key shift");
    ASSERT_EQ(run(layout, x.environment()).status, 0);
    const RunningDaemon daemon({"--size", "200x200"}, x.environment());
    const Application app(daemon.address(), {50, 50});
    EXPECT_EQ(last_key(x, app, keycodes), wanted);
  };
  expect({"de"}, {kRightAlt}, "alt-graph right-alt");
  expect({"de"}, {kRightAlt, kQ}, "q q");
  expect({"us"}, {kRightAlt, kQ}, "q q alt");
  expect({"ru"}, {kLeftControl, kC}, "c c control");
  expect({"fr"}, {k1}, "1 1");
  expect({"fr"}, {kQ}, "a q");
  expect({"us", "-option", "ctrl:nocaps"}, {kCapsLock}, "control caps-lock control");
  expect({"us", "-option", "caps:ctrl_modifier"}, {kCapsLock, kC}, "c c control");
}

TEST(Wayland, NotesCopiesWithTheKeyboardAndShowsItsMenuInsideItsWindow) {
  const Weston weston(1);
  const RunningDaemon daemon({"--rootless"}, weston.environment());
  Notepad notes(daemon, "abc");
  wait_until("weston shows it", [&] { return weston.x.dump().pixel(300, 200).red() == 255; });
  weston.click({300, 200});
  weston.x.xdotool("key ctrl+a ctrl+c ctrl+End ctrl+v ctrl+s");
  notes.await_file("abcabc");
  weston.x.xdotool("key F10");
  const Box menu = content_of(notes.await_windows(2));
  EXPECT_TRUE(content_of(notes.control.info().windows.front()).contains(menu));
  weston.x.xdotool("key Up Return");
  EXPECT_EQ(notes.process.finish().status, 0);
}

}  // namespace
}  // namespace trapeze::test
