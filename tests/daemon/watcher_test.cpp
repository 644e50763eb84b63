// Damage as a stream, and the role that may only look.

#include <random>

#include "daemon/application.h"
#include "daemon/raw_client.h"

namespace trapeze::test {
namespace {

using Watching = WithDaemon;

TEST_F(Watching, EachWatcherHasTheScreenWhateverItsPace) {
  const Application app(daemon.address(), {60, 40});
  std::array watchers{Watcher(daemon.address()), Watcher(daemon.address()),
                      Watcher(daemon.address())};
  std::mt19937 random(1);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  for (int step = 1; step <= 200; ++step) {
    fill(app.window, Color::rgb(below(1 << 24)), Box::of({9, 9}, {below(50), below(30)}));
    app.window.present();
    app.display->sync();
    if (step % 7 == 0) control.move(WindowId{1}, {below(200) - 30, below(100) - 20});
    if (step % 60 == 0) control.set_screen({150 + below(90), 80 + below(40)}, 1);
    const Image screen = control.screenshot();
    for (const auto& [index, pace] : {std::pair{0, 5}, {1, 11}, {2, 200}}) {
      if (step % pace != 0) continue;
      ASSERT_TRUE(watchers[index].update(kPatience));
      ASSERT_TRUE(watchers[index].picture() == screen) << step;
    }
  }
}

TEST_F(Watching, OnlyWhatChangedTravelsAndRestIsSilent) {
  const Application app(daemon.address(), {60, 40});
  control.move(WindowId{1}, {10, 30});
  Watcher watcher(daemon.address());
  while (watcher.update(std::chrono::milliseconds(100))) EXPECT_TRUE(watcher.damage().empty());
  fill(app.window, kBlue, {1, 2, 3, 4});
  app.window.present();
  app.display->sync();
  ASSERT_TRUE(watcher.update(kPatience));
  EXPECT_THAT(std::vector(watcher.damage().begin(), watcher.damage().end()),
              testing::ElementsAre(Box{11, 32, 13, 34}));

  app.window.set_cursor({"text"});
  app.display->sync();
  control.inject({.kind = Event::Kind::pointer_move, .position = {20, 40}});
  ASSERT_TRUE(watcher.update(kPatience));
  EXPECT_EQ(watcher.cursor().name, "text");
  EXPECT_EQ(watcher.info().seat.pointer, (Point{20, 40}));
}

TEST_F(Watching, AWindowComesWithItsMenuAndWithoutWhatCoversIt) {
  const Application app(daemon.address(), {60, 40});
  const Application cover(daemon.address(), {200, 100});
  cover.show(cover.window, Color::rgb(0x00FF00));
  control.focus(WindowId{1});
  Watcher watcher(daemon.address(), WindowId{1});
  const Window menu = app.open(WindowRole::popup, app.window, {10, 10}, {20, 20, 0, 0});
  app.show(menu, kBlue);
  ASSERT_TRUE(watcher.update(kPatience));
  EXPECT_EQ(watcher.picture().pixel(20, 20), premultiply(kBlue));

  control.focus(WindowId{2});
  ASSERT_TRUE(watcher.update(kPatience));
  EXPECT_TRUE(watcher.picture() == control.screenshot(WindowId{1}));
  control.close(WindowId{1});
  EXPECT_THAT([&] { watcher.update(kPatience); }, fails_with("no window 1"));
}

TEST_F(Watching, TheWatchRoleMayLookAndNotTouchAndAnApplicationMayNotLook) {
  RawClient watcher(daemon.address() + ".control");
  watcher.ask(message("(hello = (version = 2, onlyWatches = true))"));
  EXPECT_THAT(watcher.ask(message("(info = void)")), testing::HasSubstr("refreshHz"));
  for (const char* request :
       {"(inject = (input = (kind = pointerMove)))", "(arrange = (window = 1, close = void))",
        "(setScreen = (width = 9, height = 9, scale = 1))", "(tick = ())", "(paste = \"\")",
        "(copy = [])", "(createSurface = (surface = 1, width = 9, height = 9))"}) {
    EXPECT_THAT(watcher.ask(message(request)), testing::HasSubstr("only watches")) << request;
  }

  RawClient application(daemon.address());
  application.ask(message("(hello = (version = 2, onlyWatches = true))"));
  for (const char* request : {"(follow = ())", "(awaitIdle = ())", "(tick = ())"})
    EXPECT_THAT(application.ask(message(request)), testing::HasSubstr("only the control socket"))
        << request;
}

}  // namespace
}  // namespace trapeze::test
