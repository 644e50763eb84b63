// Kiosks, layouts and the tokens that they tie places to.

#include <csignal>

#include "daemon/application.h"
#include "remote/fixture.h"

namespace trapeze::test {
namespace {

TEST(Kiosk, NoKeyOrDragClosesMovesOrSwitchesWindows) {
  const RunningDaemon daemon({"--headless", "--kiosk"});
  Control control(daemon.address());
  const Application below(daemon.address(), {80, 60},
                          {.position = Offset{0, 40}, .title = "Below"});
  const Application above(daemon.address(), {80, 60},
                          {.position = Offset{100, 40}, .title = "Above"});
  press(control, "f4", {.alt = true});
  press(control, "tab", {.alt = true});
  for (const Point from : {Point{110, 30}, Point{170, 25}, Point{110, 50}}) {
    for (const auto kind :
         {Event::Kind::button_down, Event::Kind::pointer_move, Event::Kind::button_up}) {
      const Point at = kind == Event::Kind::button_down ? from : from + Point{3, 3};
      control.inject(
          {.kind = kind, .position = at, .button = Button::left, .modifiers = {.alt = true}});
    }
  }
  const WindowInfo top = control.info().windows.at(1);
  EXPECT_TRUE(top.focused && top.title == "Above");
  EXPECT_EQ(top.position, (Offset{100, 40}));
}

class Layouts : public WithCredentials {
 protected:
  std::string write_layout(const std::string& text) const {
    write_file(folder / "layout", text);
    return folder / "layout";
  }
  void reload(const std::string& text, const std::string& awaited) {
    write_layout(text);
    daemon.process().signal(SIGHUP);
    daemon.process().wait_for(awaited);
  }

  TemporaryFolder folder;
  RemoteDaemon daemon{
      ours, {"--layout", write_layout("# A comment.\rbar 0 0 200 20 5\r\nmain 0 20 100 80 1\n")}};
  Control control{daemon.address()};
};

TEST_F(Layouts, GiveAPlaceToItsSocketAndNotToAClaimedName) {
  const Application bar(daemon.address() + "@bar", {300, 300},
                        {.position = Offset{50, 50}, .title = "Bar"});
  EXPECT_EQ(bar.take(Event::Kind::resize).at(0).size, (Size{200, 20}));
  const Application impostor(daemon.address(), {200, 100},
                             {.position = Offset{0, 0}, .application = "bar"});
  impostor.show(impostor.window, kBlue);
  click(control, {50, 50});
  const Image screen = control.screenshot();
  EXPECT_EQ(screen.pixel(199, 19), premultiply(kRed));
  EXPECT_EQ(screen.pixel(199, 20), premultiply(kBlue));
  EXPECT_EQ(control.info().windows.back().place, "bar");
  EXPECT_EQ(control.info().windows.front().place, "");
}

TEST_F(Layouts, AreRereadAtAHangUpUnlessTheyAreBad) {
  const Application bar(daemon.address() + "@bar", {200, 20});
  reload("bar 0 80 200 20 5\r\nmain 0 0 wide 80 1\n",
         folder / "layout:2: WIDTH must be a whole number");
  EXPECT_EQ(content_of(control.info().windows.at(0)), (Box{0, 0, 200, 20}));
  reload("bar 0 90 200 10 5\nside 0 0 9 9 1\n", "reread");
  EXPECT_EQ(content_of(control.info().windows.at(0)), (Box{0, 90, 200, 100}));
  EXPECT_FALSE(std::filesystem::exists(daemon.address() + "@main"));
  expect_to_work(connect(daemon.address() + "@side"));
}

TEST_F(Layouts, GiveAPlaceToANamedTokenUntilThatIsRevoked) {
  const auto token = [&](Command arguments) {
    arguments.insert(arguments.begin(),
                     {program("trapeze"), "token", "--credentials", ours.path()});
    return run(arguments);
  };
  EXPECT_EQ(token({"../main"}).status, 1);
  const auto unnamed = connect(daemon.remote());
  ASSERT_EQ(token({"main"}).output, ours / "tokens/main.token\n");
  write_file(client / "application.token", read_file(ours / "tokens/main.token"));
  const Application app(daemon.remote(), {50, 50});
  EXPECT_EQ(control.info().windows.at(0).position, (Offset{0, 20}));

  ASSERT_EQ(token({"main", "--revoke"}).status, 0);
  EXPECT_THAT([&] { connect(daemon.remote()); }, fails_with("the token is wrong"));
  wait_until("it is disconnected", [&] { return control.info().windows.empty(); });
  expect_to_work(unnamed);
}

}  // namespace
}  // namespace trapeze::test
