#include <array>

#include "daemon/application.h"

namespace trapeze::test {
namespace {

using Clipboards = WithDaemon;

TEST_F(Clipboards, KeepEveryTypeAfterTheirOwnerHasGone) {
  const std::string picture("\0\xFF\0", 3);
  {
    const Application owner(daemon.address(), {80, 60});
    press(control, "c");
    EXPECT_TRUE(owner.display->copy(
        std::array<ClipboardItem, 3>{{{"text/plain", "é"}, {"image/png", picture}, {"a/b", ""}}}));
  }
  wait_until("it has gone", [&] { return control.info().windows.empty(); });
  const Application heir(daemon.address(), {80, 60});
  press(control, "v");
  EXPECT_THAT(heir.display->paste_types(), testing::ElementsAre(kPlainText, "image/png", "a/b"));
  EXPECT_EQ(heir.display->paste(), "é");
  EXPECT_EQ(heir.display->paste("image/png"), picture);
  EXPECT_EQ(heir.display->paste("a/b"), "");
  EXPECT_EQ(heir.display->paste("text/html"), std::nullopt);
}

TEST_F(Clipboards, AreClosedToAClientThatTheUserIsNotWorkingIn) {
  control.copy(std::array{ClipboardItem{kPlainText, "secret"}});
  const Application spy(daemon.address(), {80, 60}, {.position = Offset{0, 0}});
  const auto expect_closed = [&] {
    EXPECT_EQ(spy.display->paste(), std::nullopt);
    EXPECT_THAT(spy.display->paste_types(), testing::IsEmpty());
    EXPECT_FALSE(spy.display->copy_text("forged"));
    EXPECT_EQ(control.paste(), "secret");
  };
  // It has the focus, but has had no press.
  expect_closed();
  const Application user(daemon.address(), {80, 60}, {.position = Offset{100, 0}});
  click(control, {10, 10});
  const std::vector<WindowInfo> windows = control.info().windows;
  control.focus(windows.front().id);
  expect_closed();
  press(control, "c");
  control.focus(windows.back().id);
  expect_closed();
}

TEST_F(Clipboards, HoldTwelveMebibytes) {
  std::array items{ClipboardItem{"a/b", std::string(12 << 20, 'x')}};
  control.copy(items);
  items[0].bytes += 'x';
  EXPECT_THAT([&] { control.copy(items); }, fails_as(ErrorKind::quota));
  EXPECT_THAT([&] { control.paste("text"); }, fails_with("not a MIME type"));
  EXPECT_EQ(control.paste("a/b").value_or("").size(), 12U << 20);
}

TEST_F(Clipboards, AreDrivenByScriptsAndTheCommand) {
  const Environment environment{"TRAPEZE_DISPLAY=" + daemon.address()};
  run({program("trapeze"), "clipboard", "a \"b\""}, environment);
  Process script({program("trapeze"), "run", "-"}, environment);
  script.write(
      "window w 50 50\npresent\npaste\nwait-event key-down\npaste\ncopy new text\n"
      "popup m 9 9 5 6\npresent\nsync\nwait-event close\n");
  script.wait_for(R"({"event":"paste","text":null})");
  press(control, "v");
  script.wait_for("synced");
  EXPECT_THAT(script.output(), testing::HasSubstr(R"({"event":"paste","text":"a \"b\""})"));
  EXPECT_EQ(run({program("trapeze"), "clipboard"}, environment).output, "new text");
  press(control, "escape");
  script.wait_for(R"({"event":"close","window":"m")");
}

}  // namespace
}  // namespace trapeze::test
