// Wherever the link breaks, every surface ends with the bytes of a run that never met a daemon.

#include <filesystem>

#include "survival/fixture.h"
#include "survival/random_drawing.h"
#include "survival/relay.h"

namespace trapeze::test {
namespace {

/// The descriptors and the threads of a process.
std::array<std::ptrdiff_t, 2> holdings_of(pid_t pid) {
  const auto count = [&](const char* folder) {
    return std::distance(
        std::filesystem::directory_iterator("/proc/" + std::to_string(pid) + folder), {});
  };
  return {count("/fd"), count("/task")};
}

class Cuts : public testing::Test {
 protected:
  static constexpr unsigned kSeed = 1;

  void step() {
    const std::optional<int> presented = undisturbed.step();
    drawing->step();
    if (presented) frames[*presented] = undisturbed.surfaces()[*presented].read();
    if (dice() % 100 != 0) return;
    EXPECT_THROW(undisturbed.misstep(), Error);
    drawing->misstep();
    EXPECT_THAT([&] { display->sync(); }, fails_as(ErrorKind::bad_argument));
  }

  /// Draws until the link has broken after a random number of bytes.
  void draw_until_cut(std::int64_t most_bytes, bool draws) {
    const int before = relay.cuts();
    const bool kills = dice() % 4 == 0;
    relay.cut_after(1 + static_cast<std::int64_t>(dice() % most_bytes),
                    [kills, pid = daemons.process().pid()] {
                      if (kills) kill(pid, SIGKILL);
                    });
    while (relay.cuts() == before) {
      if (draws || !is_away()) step();
    }
    if (kills) daemons.restart();
  }

  bool is_away() {
    while (const auto event = display->poll_event()) {
      if (event->kind == Event::Kind::disconnected) was_away = true;
      if (event->kind == Event::Kind::reconnected) was_away = false;
      EXPECT_NE(event->kind, Event::Kind::close);
    }
    return was_away;
  }

  void wait_for_return() {
    do {
      if (is_away()) events_until(*display, Event::Kind::reconnected);
      was_away = false;
      display->sync();
    } while (is_away());
  }

  void expect_same_surfaces() {
    const std::vector<Surface> actual = drawing->surfaces();
    const std::vector<Surface> expected = undisturbed.surfaces();
    for (std::size_t i = 0; i < actual.size(); ++i)
      ASSERT_TRUE(actual[i].read() == expected[i].read())
          << "surface " << i << " after cut " << relay.cuts();
  }

  void expect_same_frames() {
    Control control = daemons.control();
    const DisplayInfo info = control.info();
    ASSERT_EQ(info.windows.size(), frames.size()) << "after cut " << relay.cuts();
    for (const WindowInfo& window : info.windows) {
      ASSERT_FALSE(window.stale);
      ASSERT_TRUE(control.screenshot(window.id) == frames.at(std::stoi(window.application)))
          << "after cut " << relay.cuts();
    }
  }

  Daemons daemons;
  Relay relay{daemons.address()};
  std::shared_ptr<Display> display = connect_for_good(relay.address());
  std::optional<RandomDrawing> drawing{std::in_place, display, kSeed};
  RandomDrawing undisturbed{memory_device(), kSeed};
  std::map<int, Image> frames;
  std::minstd_rand dice{kSeed};
  bool was_away = false;
};

TEST_F(Cuts, AThousandLeaveEveryByteAsItWouldBeAndLeakNothing) {
  wait_for_return();
  const auto client_at_start = holdings_of(getpid());
  const auto daemon_at_start = holdings_of(daemons.process().pid());

  while (relay.cuts() < 1000) {
    // Now and then the journal has time to overflow.
    draw_until_cut(dice() % 25 == 0 ? 4'000'000 : 20'000, true);
    // The state has about that many bytes, so these fall within its restoration.
    while (dice() % 3 == 0) draw_until_cut(100'000, dice() % 2 == 0);
    if (dice() % 2 == 0) expect_same_surfaces();
    for (auto more = dice() % 40; more > 0; --more) step();
    wait_for_return();
    ASSERT_NO_FATAL_FAILURE(expect_same_surfaces());
    ASSERT_NO_FATAL_FAILURE(expect_same_frames());
  }

  // Both sides hold what the undisturbed run does, and nothing once the client has gone.
  const ClientInfo held = daemons.control().info().clients.at(0);
  EXPECT_EQ(held.shapes, 2);
  EXPECT_LE(held.surfaces, drawing->surfaces().size() + 4)
      << "two textures, and two that await their end";
  wait_until("the client holds no more", [&] { return holdings_of(getpid()) == client_at_start; });
  drawing.reset();
  display = connect_for_good(relay.address());
  drawing.emplace(display, kSeed);
  display->sync();
  wait_until("the daemon holds no more", [&] {
    return holdings_of(daemons.process().pid()) == daemon_at_start && daemons.windows().empty();
  });
}

TEST_F(Cuts, OneAfterAWholeJournalOfDrawingLeavesEveryByteToo) {
  for (int round = 0; round < 6; ++round) {
    for (int i = 0; i < 2000; ++i) step();
    daemons.stop();
    ASSERT_NO_FATAL_FAILURE(expect_same_surfaces());
    daemons.start();
    wait_for_return();
    ASSERT_NO_FATAL_FAILURE(expect_same_frames());
  }
}

}  // namespace
}  // namespace trapeze::test
