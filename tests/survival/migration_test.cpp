// An application goes from one display to another while it runs.

#include <future>

#include "survival/fixture.h"
#include "survival/relay.h"

namespace trapeze::test {
namespace {

using testing::HasSubstr;

class Migration : public Survival {
 protected:
  static Outcome migrate(pid_t pid, const std::string& address) {
    return run({program("trapeze"), "migrate", std::to_string(pid), address});
  }

  Daemons wall;
};

TEST_F(Migration, ACallTakesTheWindowsAlongForGood) {
  const Image screen = daemons.control().screenshot();
  const Relay relay(wall.address());
  display->migrate(relay.address());
  EXPECT_TRUE(wall.control().screenshot() == screen);
  wait_until("it has left", [&] { return daemons.windows().empty(); });

  pending_events(*display);
  wall.restart();
  EXPECT_EQ(events_until(*display, Event::Kind::reconnected).back().text, relay.address());
  display->migrate(daemons.address());
  wait_until("it has left", [&] { return wall.windows().empty(); });
  EXPECT_TRUE(daemons.control().screenshot() == screen);
}

TEST_F(Migration, OneThatFailsLeavesThemWhereTheyAre) {
  const WindowId id = daemons.windows().at(0).id;
  const Surface large(display, {2000, 2000});
  wall.stop();
  EXPECT_THAT([&] { display->migrate(wall.address()); }, fails_with("no daemon at"));
  wall.start({"--client-memory", "8"});
  EXPECT_THAT([&] { display->migrate(wall.address()); }, fails_as(ErrorKind::quota));
  events_until(*display, Event::Kind::reconnected);
  EXPECT_EQ(daemons.windows().at(0).id, id);
  EXPECT_TRUE(wall.windows().empty());
  expect_to_work(display);
}

TEST_F(Migration, WaitingForASilentDisplayLeavesTheWindowsLive) {
  wall.process().signal(SIGSTOP);
  auto stale = std::async(std::launch::async, [&] {
    return daemons.control().wait_until(
        [](const DisplayInfo& info) { return info.windows.at(0).stale; }, std::chrono::seconds(3));
  });
  EXPECT_THAT([&] { display->migrate(wall.address()); }, fails_with("no answer in 3 s"));
  EXPECT_FALSE(stale.get());
  wall.stop();
}

TEST_F(Migration, ACommandMovesAnApplicationThatIsDoingSomethingElse) {
  EXPECT_THAT(migrate(getpid(), "/nowhere").errors, HasSubstr("no daemon at /nowhere"));
  lose_daemon();
  EXPECT_EQ(migrate(getpid(), wall.address()).status, 0);
  EXPECT_EQ(wall.windows().at(0).title, "First");
}

TEST_F(Migration, AScriptMovesItself) {
  Process script(
      {program("trapeze"), "run", "-", "--reconnect", "9", "--display", daemons.address()});
  script.write("window w 9 9\npresent\nmigrate " + wall.address() + "\nwait-event reconnected\n");
  script.wait_for(wall.address());
  EXPECT_EQ(wall.windows().size(), 1);
}

TEST_F(Migration, OnlyAConnectionThatReconnectsCanDoIt) {
  EXPECT_THAT([&] { connect(daemons.address())->migrate(wall.address()); },
              fails_as(ErrorKind::unsupported));
  EXPECT_THAT(migrate(wall.process().pid(), daemons.address()).errors,
              HasSubstr("TRAPEZE_RECONNECT"));
}

}  // namespace
}  // namespace trapeze::test
