// How the daemon starts, what it gives back, and how it ends.

#include <fmt/core.h>

#include <csignal>
#include <filesystem>
#include <list>

#include "daemon/fixture.h"
#include "support/sanitizers.h"

namespace trapeze::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::Not;
using Lifecycle = WithDaemon;

Command headless_at(const std::string& path) {
  return {program("trapezed"), "--headless", "--socket", path};
}

std::ptrdiff_t entries(const fs::path& folder) {
  return std::distance(fs::directory_iterator(folder), {});
}

long resident_kib(pid_t pid) {
  const std::string status = read_file(fmt::format("/proc/{}/status", pid));
  return std::stol(status.substr(status.find("VmRSS:") + 6));
}

TEST_F(Lifecycle, BothSocketsAreTheOwnersAlone) {
  for (const std::string& path : {daemon.address(), daemon.address() + ".control"}) {
    EXPECT_EQ(fs::status(path).permissions(), fs::perms::owner_read | fs::perms::owner_write);
  }
}

TEST_F(Lifecycle, AHeadlessDaemonIsSmallAndLoadsNoOpenGl) {
  if (kSanitized) GTEST_SKIP() << kNeedsPlainMemory;
  expect_to_work(display);
  const pid_t pid = daemon.process().pid();
  EXPECT_LT(resident_kib(pid), 30 * 1000);
  EXPECT_THAT(read_file(fmt::format("/proc/{}/maps", pid)), Not(HasSubstr("/libGL")));
}

TEST_F(Lifecycle, AClientLoadsNeitherSdlNorOpenGl) {
  expect_to_work(display);
  const std::string maps = read_file("/proc/self/maps");
  EXPECT_THAT(maps, Not(testing::ContainsRegex("/lib(SDL|GL|EGL|epoxy)")));
}

TEST_F(Lifecycle, AllThatAClientHeldGoesWithIt) {
  const pid_t pid = daemon.process().pid();
  const Image empty = control.screenshot();
  const std::ptrdiff_t descriptors = entries(fmt::format("/proc/{}/fd", pid));
  const std::ptrdiff_t threads = entries(fmt::format("/proc/{}/task", pid));
  const long memory = resident_kib(pid);

  for (int round = 0; round < 4; ++round) {
    const auto client = connect(daemon.address());
    const SurfaceId id{1};
    client->create_surface(id, {1500, 1500}, Format::xrgb32);
    client->write_pixels(id, {}, Image({1500, 1500}, Format::xrgb32).view());
    client->extend_shape(ShapeId{2}, std::vector<Trapezoid>(100));
    client->configure_window(id, {});
    client->present(id);
    client->sync();
    const ClientInfo held = control.info().clients.back();
    EXPECT_EQ(held.pid, static_cast<std::uint32_t>(getpid()));
    EXPECT_GT(held.memory_bytes, 3 * 1500 * 1500 * 4U);
  }

  wait_until("the threads end",
             [&] { return entries(fmt::format("/proc/{}/task", pid)) == threads; });
  EXPECT_EQ(entries(fmt::format("/proc/{}/fd", pid)), descriptors);

  EXPECT_EQ(control.info().clients.size(), 1U);
  EXPECT_TRUE(control.screenshot() == empty);
  if (kSanitized) GTEST_SKIP() << kNeedsPlainMemory;
  EXPECT_LT(resident_kib(pid), memory + 8000);
}

TEST(Shutdown, ASignalEndsTheDaemonAndLeavesNoFile) {
  for (const int signal : {SIGTERM, SIGINT, SIGHUP}) {
    RunningDaemon daemon;
    const auto display = connect(daemon.address());
    daemon.process().signal(signal);
    EXPECT_EQ(daemon.process().finish().status, 0);
    EXPECT_EQ(entries(fs::path(daemon.address()).parent_path()), 0);
    display->wait_for_close();
  }
}

TEST(Shutdown, UnderNohupAHangUpIsIgnored) {
  const TemporaryFolder folder;
  Process daemon({"nohup", program("trapezed"), "--headless", "--socket", folder / "display"});
  daemon.wait_for("listening on");
  const std::string status = read_file(fmt::format("/proc/{}/status", daemon.pid()));
  EXPECT_NE(std::stoull(status.substr(status.find("SigIgn:") + 7), nullptr, 16) & 1 << (SIGHUP - 1),
            0U);
}

TEST_F(Lifecycle, ALiveDaemonIsNeverTakenOver) {
  const Outcome second = run(headless_at(daemon.address()));
  EXPECT_EQ(second.status, 1);
  EXPECT_THAT(second.errors, HasSubstr("in use by another daemon"));

  fs::remove(daemon.address() + ".lock");
  EXPECT_THAT(run(headless_at(daemon.address())).errors, HasSubstr("in use by another program"));
  expect_to_work(connect(daemon.address()));
}

TEST_F(Lifecycle, ExactlyOneOfManyTakesAStaleSocket) {
  daemon.process().signal(SIGKILL);
  daemon.process().finish();
  ASSERT_TRUE(fs::is_socket(daemon.address()));

  std::list<Process> rivals;
  for (int i = 0; i < 6; ++i) rivals.emplace_back(headless_at(daemon.address()));
  wait_until("the losers end", [&] {
    rivals.remove_if([](Process& rival) { return !rival.running(); });
    return rivals.size() <= 1;
  });
  ASSERT_EQ(rivals.size(), 1U);
  rivals.front().wait_for("listening on");
  expect_to_work(connect(daemon.address()));
}

TEST(Startup, AFileInTheWayIsNeverDeleted) {
  for (const std::string name : {"display", "display.control", "display.lock"}) {
    const TemporaryFolder folder;
    write_file(folder / name, "precious");
    const Outcome outcome = run(headless_at(folder / "display"));
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.errors, HasSubstr(folder / name + " exists and is not a"));
    EXPECT_EQ(read_file(folder / name), "precious");
    EXPECT_EQ(entries(folder.path()), 1);
  }
}

TEST(Startup, TheDefaultAddressComesFromTheEnvironment) {
  const TemporaryFolder folder;
  const Command command{program("trapezed"), "--headless"};
  Process in_runtime(command, {"TRAPEZE_DISPLAY", "XDG_RUNTIME_DIR=" + folder.path()});
  Process named(command,
                {"TRAPEZE_DISPLAY=" + folder / "named", "XDG_RUNTIME_DIR=" + folder.path()});
  in_runtime.wait_for("listening on");
  named.wait_for("listening on");
  expect_to_work(connect(folder / "trapeze-0"));
  expect_to_work(connect(folder / "named"));
}

TEST(Startup, EachFailureHasItsStatusAndCause) {
  struct Case {
    Command options;
    int status;
    std::string cause;
  };
  const std::vector<Case> cases{
      {{"--size", "12"}, 2, "is not WxH"},    {{"--size", "0x5"}, 2, "from 1 to 32767"},
      {{"--threads", "-1"}, 2, "--threads"},  {{"--backend", "vulkan"}, 2, "--backend"},
      {{"--backend", "gl"}, 1, "--headless"}, {{}, 1, "--headless"}};
  for (const Case& bad : cases) {
    const TemporaryFolder folder;
    Command command{program("trapezed"), "--socket", folder / "display"};
    command.insert(command.end(), bad.options.begin(), bad.options.end());
    const Outcome outcome = run(command, {"DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER",
                                          "XDG_RUNTIME_DIR=" + folder.path()});
    EXPECT_EQ(outcome.status, bad.status) << bad.cause;
    EXPECT_THAT(outcome.errors, HasSubstr(bad.cause));
    EXPECT_EQ(entries(folder.path()), 0);
  }
}

}  // namespace
}  // namespace trapeze::test
