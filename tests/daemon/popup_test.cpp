// Popups, tooltips, dialogs, states, touch and the pointer's shape.

#include "daemon/application.h"

namespace trapeze::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;
using Kind = Event::Kind;
using enum WindowRole;

class Children : public WithDaemon {
 protected:
  Box top() { return content_of(control.info().windows.back()); }
  std::size_t count() { return control.info().windows.size(); }

  Application app{daemon.address(), {80, 60}, {.position = Offset{10, 10}}};
};

TEST_F(Children, APopupFlipsAndSlidesToStayOnTheScreen) {
  const auto place = [&](const Rect& anchor, PopupSide side) {
    const Window menu = app.open(popup, app.window, {40, 30}, anchor, side);
    return top().origin();
  };
  EXPECT_EQ(place({5, 5, 20, 10}, PopupSide::below), (Offset{15, 25}));
  EXPECT_EQ(place({5, 55, 20, 10}, PopupSide::below), (Offset{15, 35}));
  EXPECT_EQ(place({5, 5, 20, 10}, PopupSide::above), (Offset{15, 25}));
  EXPECT_EQ(place({5, 5, 20, 10}, PopupSide::right), (Offset{35, 15}));
  EXPECT_EQ(place({140, 80, 20, 10}, PopupSide::right), (Offset{110, 70}));
  EXPECT_EQ(place({180, -50, 0, 0}, PopupSide::corner), (Offset{160, 0}));
}

TEST_F(Children, PopupsMoveRiseAndCloseWithTheirParent) {
  const Window menu = app.open(popup, app.window, {20, 20}, {30, 0, 0, 0});
  const Window submenu = app.open(popup, menu, {20, 20}, {0, 5, 20, 5}, PopupSide::right);
  const WindowId parent = control.info().windows.front().id;
  control.move(parent, {20, 30});
  EXPECT_EQ(top().origin(), (Offset{70, 35}));
  control.close(parent);
  EXPECT_THAT(app.windows_with(Kind::close), ElementsAre(submenu.id(), menu.id(), app.window.id()));
}

TEST_F(Children, EscapeClosesOneMenuAndAPressOutsideClosesTheRest) {
  const Window menu = app.open(popup, app.window, {20, 20});
  const Window second = app.open(popup, menu, {20, 20}, {20, 0, 0, 0});
  const Window third = app.open(popup, second, {20, 20}, {20, 0, 0, 0});
  press(control, "down");
  EXPECT_THAT(app.windows_with(Kind::key_down), ElementsAre(third.id()));
  press(control, "escape");
  EXPECT_THAT(app.windows_with(Kind::close), ElementsAre(third.id()));
  click(control, {15, 15});
  EXPECT_THAT(app.windows_with(Kind::close), ElementsAre(second.id()));
  click(control, {190, 90});
  EXPECT_THAT(app.windows_with(Kind::close), ElementsAre(menu.id()));
  press(control, "a");
  EXPECT_THAT(app.windows_with(Kind::key_down), ElementsAre(app.window.id()));
}

TEST_F(Children, NoPopupKeepsTheUsersInputFromAnotherApplication) {
  const Application other(daemon.address(), {80, 60}, {.position = Offset{100, 10}});
  click(control, {20, 20});
  std::optional<Window> menu = app.open(popup, app.window, {20, 20});
  click(control, {150, 20});
  EXPECT_THAT(other.take(Kind::button_down), SizeIs(1));
  for (const char* key : {"a", "escape"}) {
    menu = app.open(popup, app.window, {200, 100});
    app.take(Kind::key_down);
    press(control, key);
    EXPECT_THAT(other.take(Kind::key_down), SizeIs(1));
    EXPECT_THAT(app.take(Kind::key_down), IsEmpty());
  }
  menu = app.open(popup, app.window, {200, 100});
  click(control, {150, 20});
  EXPECT_THAT(other.take(Kind::button_down), SizeIs(1));
}

TEST_F(Children, ATooltipTakesNeitherFocusNorPointerAndStays) {
  const Window tip = app.open(tooltip, app.window, {40, 40});
  click(control, {20, 20});
  EXPECT_THAT(app.windows_with(Kind::button_down), ElementsAre(app.window.id()));
  press(control, "escape");
  EXPECT_THAT(app.windows_with(Kind::key_down), ElementsAre(app.window.id()));
  EXPECT_EQ(control.info().windows.back().role, tooltip);
}

TEST_F(Children, ADialogStartsOverItsParentAndStaysAbove) {
  const Window question = app.open(dialog, app.window, {40, 20});
  click(control, {12, 12});
  EXPECT_EQ(top(), (Box{30, 30, 70, 50}));
}

TEST_F(Children, AWrongFamilyIsRefused) {
  const Window tip = app.open(tooltip, app.window, {4, 4});
  EXPECT_THAT([&] { app.open(popup, tip, {4, 4}); }, fails_with("a tooltip can have no children"));
  EXPECT_THAT([&] { app.open({4, 4}, {.role = popup}); }, fails_with("needs one"));
  tip.configure({});
  EXPECT_THAT([&] { app.display->sync(); }, fails_with("keeps the role"));
  EXPECT_EQ(count(), 2U);
}

TEST_F(Children, FullscreenAndMaximizedWindowsFollowTheScreenAndGoBack) {
  app.window.set_title("Titled");
  const auto answer = [&] {
    const Event resize = app.take(Kind::resize).at(0);
    app.window.resize(resize.size);
    app.show(app.window);
    return top();
  };
  app.window.set_state(WindowState::maximized);
  EXPECT_EQ(answer(), (Box{0, 28, 200, 100}));
  app.window.set_state(WindowState::fullscreen);
  EXPECT_EQ(answer(), Box::of(kScreen));
  control.set_screen({300, 120}, 1);
  EXPECT_EQ(answer(), (Box{0, 0, 300, 120}));
  EXPECT_EQ(control.screenshot().pixel(299, 0), premultiply(kRed));
  app.window.set_state(WindowState::normal);
  EXPECT_EQ(answer(), (Box{10, 10, 90, 70}));
}

TEST_F(Children, AChangeOfScaleIsToldAndOldWindowsKeepTheirUnits) {
  control.set_screen({400, 200}, 2);
  EXPECT_THAT(app.take(Kind::screen), SizeIs(1));
  EXPECT_EQ(app.display->screen(), (ScreenInfo{{200, 100}, 2}));
  click(control, {30, 30});
  EXPECT_EQ(app.take(Kind::button_down).at(0).position, (Point{20, 20}));
  EXPECT_EQ(Window(app.display, {5, 5}).size(), (Size{10, 10}));
}

TEST_F(Children, ThePointerPassesThroughAllButTheInputRegion) {
  const Application shaped(
      daemon.address(), {80, 60},
      {.position = Offset{10, 10}, .input_region = std::vector<Rect>{{0, 0, 9, 9}}});
  click(control, {15, 15});
  click(control, {50, 50});
  EXPECT_THAT(shaped.take(Kind::button_down), SizeIs(1));
  EXPECT_THAT(app.take(Kind::button_down), SizeIs(1));
}

TEST_F(Children, EachFingerGoesToItsWindowAndOneIsThePointerElsewhere) {
  const Application pad(daemon.address(), {80, 60},
                        {.position = Offset{100, 10}, .takes_touch = true});
  for (const std::uint32_t finger : {1, 2}) {
    control.inject({.kind = Kind::touch_down, .position = {110.0 + finger, 20}, .finger = finger});
    control.inject({.kind = Kind::touch_down, .position = {20, 20}, .finger = finger + 2});
  }
  for (const std::uint32_t finger : {1, 2, 3, 4})
    control.inject({.kind = Kind::touch_up, .position = {30, 30}, .finger = finger});
  const std::vector<Event> lifted = pad.take(Kind::touch_up);
  ASSERT_THAT(lifted, SizeIs(2));
  EXPECT_EQ(lifted[1].finger, 2U);
  EXPECT_EQ(lifted[1].position, (Point{-70, 20}));
  EXPECT_THAT(app.take(Kind::button_up), SizeIs(1));
}

TEST_F(Children, AWindowHasANameAnIconACursorAndACaret) {
  app.window.configure({.position = Offset{10, 30}, .title = " ", .application = "mine\n"});
  Image icon({64, 64}, Format::xrgb32);
  app.window.set_icon(icon);
  app.window.set_cursor({"text"});
  app.window.set_caret({1, 2, 3, 4});
  app.display->sync();
  const WindowInfo info = control.info().windows.back();
  EXPECT_EQ(info.application, "mine\uFFFD");
  EXPECT_EQ(info.cursor, "text");
  EXPECT_EQ(info.caret, (Box{1, 2, 4, 6}));
  EXPECT_EQ(control.screenshot().pixel(9 + 10 + 8, 16), premultiply(Color{}));
  EXPECT_THAT([&] { app.window.set_cursor({"hand"}); }, fails_with("not one of CSS's"));
  app.window.set_cursor({.image = icon, .hotspot = {64, 0}});
  EXPECT_THAT([&] { app.display->sync(); }, fails_with("hotspot"));
}

}  // namespace
}  // namespace trapeze::test
