// What the display shows of a client that is silent or away.

#include "daemon/raw_client.h"
#include "remote/fixture.h"
#include "survival/fixture.h"
#include "survival/relay.h"

namespace trapeze::test {
namespace {

using testing::Contains;
using testing::Field;
using testing::HasSubstr;

class Staleness : public testing::Test {
 protected:
  bool is_stale(const std::string& title) const {
    const std::vector<WindowInfo> all = daemons.windows();
    const auto found = std::ranges::find(all, title, &WindowInfo::title);
    return found != all.end() && found->stale;
  }

  /// Has a raw client show surface 1 under `key`.
  static void show_as(RawClient& client, const std::string& key) {
    client.ask(message("(hello = (version = 2))"));
    client.send(message("(survive = \"" + key +
                        "\"), (createSurface = (surface = 1, width = 9, height = 9)), "
                        "(configureWindow = (surface = 1, title = \"" +
                        key +
                        "\")), "
                        "(restore = [(surface = 1)]), (present = 1), (sync = void)"));
    for (std::string reply; reply.find("synced") == reply.npos;) {
      reply = client.reply();
      ASSERT_THAT(reply, testing::Not(HasSubstr("error")));
    }
  }

  Daemons daemons;
};

TEST_F(Staleness, ASilentLinkIsMarkedAndItsWindowsKeepTheirPlaces) {
  Relay relay(daemons.address());
  const auto display = connect_for_good(relay.address());
  const Window kept =
      shown(display, {.position = Offset{20, 40}, .title = "Kept", .resizable = true});
  const Window closed =
      shown(display, {.position = Offset{200, 40}, .title = "Closed", .confirms_close = true});
  std::optional<Window> freed = shown(display, {.position = Offset{400, 40}, .title = "Freed"});
  const Application above(daemons.address(), {30, 30}, {.position = Offset{60, 60}});
  Control control = daemons.control();
  const std::vector<WindowInfo> before = daemons.windows();

  relay.set_dark(true);
  wait_until("it is stale", [&] { return is_stale("Kept"); });
  const Image screen = control.screenshot();
  EXPECT_NE(screen.pixel(21, 41), premultiply(kRed));
  EXPECT_EQ(screen.pixel(61, 61), premultiply(kRed));
  EXPECT_NE(control.screenshot(before[0].id).pixel(1, 1), premultiply(kRed));
  EXPECT_THAT(run({program("trapeze"), "windows", "--json", "--display", daemons.address()}).output,
              HasSubstr(R"("stale": true)"));

  control.move(before[0].id, {25, 45});
  control.resize(before[0].id, {123, 99});
  control.close(before[1].id);
  EXPECT_THAT(events_until(*display, Event::Kind::disconnected).back().text, HasSubstr("silent"));
  freed.reset();
  fill(kept, kBlue);
  kept.present();
  relay.set_dark(false);
  events_until(*display, Event::Kind::reconnected);
  const std::vector<Event> missed = pending_events(*display);
  EXPECT_THAT(missed, Contains(is_event(Event::Kind::close, closed.id())));
  EXPECT_THAT(missed, Contains(Field(&Event::size, Size{123, 99})));

  const std::vector<WindowInfo> after = daemons.windows();
  ASSERT_EQ(after.size(), 2);
  EXPECT_EQ(after[0].id, before[0].id);
  EXPECT_FALSE(after[0].stale);
  EXPECT_EQ(after[0].position, (Offset{25, 45}));
  EXPECT_EQ(control.screenshot().pixel(26, 46), premultiply(kBlue));
}

TEST_F(Staleness, OnlyAStoppedProcessIsMarkedAndAKilledOneGoesAtOnce) {
  const auto script = [&](const char* patience) {
    return Command{program("trapeze"), "run", "-", "--reconnect", patience, "--display",
                   daemons.address()};
  };
  Process stopped(script("forever"));
  Process mortal(script("0"));
  for (const Process* one : {&stopped, &mortal})
    one->write("window w 40 40\ncolor red\npaint\npresent\n");
  const auto idle = connect_for_good(daemons.address());
  const Window window = shown(idle, {});
  wait_until("all show", [&] { return daemons.windows().size() == 3; });
  const Image screen = daemons.control().screenshot();
  const auto stale_count = [&] {
    return std::ranges::count(daemons.windows(), true, &WindowInfo::stale);
  };

  mortal.signal(SIGSTOP);
  stopped.signal(SIGSTOP);
  wait_until("it is stale", [&] { return stale_count() > 0; });
  EXPECT_EQ(stale_count(), 1);
  stopped.signal(SIGCONT);
  mortal.signal(SIGCONT);
  wait_until("it is live", [&] { return daemons.control().screenshot() == screen; });
  stopped.signal(SIGKILL);
  wait_until("it has gone", [&] { return daemons.windows().size() == 2; });
}

TEST_F(Staleness, OnlyItsKeyClaimsAWindowAndOnlyUntilTheTimeout) {
  const std::string key = "0123456789abcdef";
  const auto show_and_go = [&](const std::string& secret) {
    RawClient client(daemons.address());
    show_as(client, secret);
    return daemons.windows().back().id;
  };
  const WindowId id = show_and_go(key);
  wait_until("it is stale", [&] { return is_stale(key); });
  RawClient thief(daemons.address());
  show_as(thief, "0123456789abcdeF");
  EXPECT_TRUE(is_stale(key));
  RawClient owner(daemons.address());
  show_as(owner, key);
  EXPECT_THAT(daemons.windows(),
              Contains(AllOf(Field(&WindowInfo::id, id), Field(&WindowInfo::stale, false))));

  daemons.restart({"--stale-timeout", "1"});
  show_and_go(key);
  wait_until("it has gone", [&] { return daemons.windows().empty(); });
}

TEST_F(Staleness, AnApplicationThatStartsAgainGetsTheFocusOfItsStaleWindow) {
  {
    RawClient dead(daemons.address());
    show_as(dead, std::string(16, 'k'));
    daemons.control().focus(daemons.windows().at(0).id);
  }
  wait_until("it is stale", [&] { return daemons.windows().at(0).stale; });
  const Application again(daemons.address(), {9, 9});
  EXPECT_TRUE(daemons.windows().at(1).focused);
}

TEST_F(Staleness, KeptWindowsCountAgainstTheQuotas) {
  daemons.restart({"--user-connections", "2"});
  for (const char last : {'a', 'b', 'c'}) {
    {
      RawClient client(daemons.address());
      show_as(client, std::string(16, last));
    }
    wait_until("it has ended", [&] { return daemons.control().info().clients.empty(); });
  }
  EXPECT_EQ(daemons.windows().size(), 2);
}

TEST_F(Staleness, BadRequestsToSurviveAreRefused) {
  RawClient client(daemons.address());
  client.ask(message("(hello = (version = 2))"));
  EXPECT_THAT(client.ask(message("(restore = [])")), HasSubstr("an earlier survive"));
  EXPECT_THAT(client.ask(message("(survive = \"short\")")), HasSubstr("a key has 16 bytes"));
  const std::string survive = "(survive = \"0123456789abcdef\")";
  EXPECT_THAT(client.ask(message(survive + ", " + survive)), HasSubstr("it comes once"));
  EXPECT_THAT(client.ask(message("(restore = [(surface = 7)])")), HasSubstr("more windows than"));
}

TEST_F(Staleness, AForwardedClientThatEndsLeavesNoWindow) {
  Relay relay(daemons.address());
  {
    const auto display = connect_for_good(relay.address());
    const SurfaceId id = display->new_surface_id();
    display->create_surface(id, {9, 9}, Format::argb32);
    display->configure_window(id, {});
    display->present(id);
    display->sync();
  }
  wait_until("it has gone", [&] { return daemons.windows().empty(); });
}

using StalenessOverTls = WithCredentials;

TEST_F(StalenessOverTls, ARevokedTokenTakesItsWindowsAlong) {
  RemoteDaemon daemon(ours);
  const Command token{program("trapeze"), "token", "--credentials", ours.path(), "main"};
  ASSERT_EQ(run(token).status, 0);
  write_file(client / "application.token", read_file(ours / "tokens/main.token"));
  const auto display = connect_for_good(daemon.remote());
  const Window window = shown(display, {});
  std::filesystem::remove(ours / "tokens/main.token");
  EXPECT_THAT([&] { display->wait_for_close(); }, fails_with("the token is wrong"));
  wait_until("it has gone", [&] { return Control(daemon.address()).info().windows.empty(); });
}

}  // namespace
}  // namespace trapeze::test
