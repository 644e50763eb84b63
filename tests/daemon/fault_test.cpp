// What happens when the system runs out of something, or the daemon dies.

#include <fmt/core.h>
#include <sys/resource.h>

#include <csignal>
#include <filesystem>
#include <future>

#include "daemon/fixture.h"
#include "support/sanitizers.h"

namespace trapeze::test {
namespace {

// Lowers a limit of a process for as long as it lives.
class Shortage {
 public:
  Shortage(pid_t pid, __rlimit_resource resource, rlim_t limit) : pid_(pid), resource_(resource) {
    EXPECT_EQ(prlimit(pid, resource, nullptr, &before_), 0);
    const rlimit lower{limit, before_.rlim_max};
    EXPECT_EQ(prlimit(pid, resource, &lower, nullptr), 0);
  }
  Shortage(const Shortage&) = delete;
  Shortage& operator=(const Shortage&) = delete;
  ~Shortage() { prlimit(pid_, resource_, &before_, nullptr); }

 private:
  pid_t pid_;
  __rlimit_resource resource_;
  rlimit before_{};
};

// The limit at which a process can open nothing more.
rlim_t first_free_descriptor(pid_t pid) {
  rlim_t number = 0;
  while (std::filesystem::is_symlink(fmt::format("/proc/{}/fd/{}", pid, number))) ++number;
  return number;
}

rlim_t address_space(pid_t pid) {
  return std::stoul(read_file(fmt::format("/proc/{}/statm", pid))) * getpagesize();
}

class Fault : public testing::Test {
 protected:
  Fault() {
    fill(kept, kBlue);
    display->sync();
  }

  // The client has lost nothing, and a new one is served.
  void expect_recovery() {
    EXPECT_EQ(kept.read().pixel(0, 0), premultiply(kBlue));
    expect_to_work(display);
    expect_to_work(connect(daemon.address()));
  }

  RunningDaemon daemon{{"--headless", "--threads", "1"}};
  const pid_t pid = daemon.process().pid();
  const std::shared_ptr<Display> display = connect(daemon.address());
  const Surface kept{display, Size{4, 4}};
};

TEST_F(Fault, ADaemonKilledMidFrameEndsABlockedClientWithAnErrorAndNoSignal) {
  const auto handler = std::signal(SIGPIPE, SIG_DFL);
  const Window window(display, {64, 64});
  daemon.process().signal(SIGSTOP);
  std::atomic<pid_t> thread = 0;
  auto frame = std::async(std::launch::async, [&] {
    thread = gettid();
    // Far more than the socket holds.
    for (int i = 0; i < 200000; ++i) fill(window, kRed);
    window.present();
    display->sync();
  });
  wait_until("the client blocks", [&] {
    return thread != 0 &&
           read_file(fmt::format("/proc/self/task/{}/stat", thread.load())).find(") S") !=
               std::string::npos;
  });
  daemon.process().signal(SIGKILL);
  EXPECT_THAT([&] { frame.get(); }, fails_with("lost the daemon at " + daemon.address()));
  std::signal(SIGPIPE, handler);
}

TEST_F(Fault, ADaemonOutOfDescriptorsSaysSoToEachNewcomerAndServesTheRest) {
  if (kSanitized) GTEST_SKIP() << kNeedsDescriptors;
  {
    const Shortage shortage(pid, RLIMIT_NOFILE, first_free_descriptor(pid));
    for (int i = 0; i < 3; ++i) {
      EXPECT_THAT([&] { connect(daemon.address()); }, fails_with("out of file descriptors"));
    }
    EXPECT_THAT(
        [&] {
          const Window window(display, {4, 4});
          display->sync();
        },
        fails_with("Too many open files"));
    expect_to_work(display);
  }
  expect_recovery();
}

TEST_F(Fault, AClientOutOfDescriptorsStillSendsALargeImage) {
  if (kSanitized) GTEST_SKIP() << kNeedsDescriptors;
  const Image black({1024, 1024}, Format::xrgb32);
  {
    const Shortage shortage(getpid(), RLIMIT_NOFILE, first_free_descriptor(getpid()));
    EXPECT_THAT([&] { connect(daemon.address()); }, fails_with("Too many open files"));
    EXPECT_TRUE(Surface(display, black).read().pixel(1023, 1023) == premultiply(Color{}));
  }
  expect_recovery();
}

TEST_F(Fault, AFailedAllocationInTheDaemonFailsOnlyWhatNeededIt) {
  if (kSanitized) GTEST_SKIP() << kNeedsPlainMemory;
  {
    const Shortage shortage(pid, RLIMIT_AS, address_space(pid) + (1 << 20));
    EXPECT_THAT(
        [&] {
          display->create_surface(display->new_surface_id(), {4096, 4096}, Format::argb32);
          display->sync();
        },
        fails_with("out of memory"));
    EXPECT_THAT(
        [&] {
          display->resize_surface(kept.id(), {4096, 4096});
          display->sync();
        },
        fails_with("out of memory"));
    EXPECT_THAT([&] { connect(daemon.address()); }, fails_with("cannot start a thread"));
  }
  expect_recovery();
}

TEST(CommandFault, EachShortageIsNamedAndLeavesTheOldFileAlone) {
  const TemporaryFolder folder;
  write_file(folder / "a.svg", "<svg viewBox='0 0 9 9'><circle r='7'/></svg>");
  const auto expect_failure = [&](const std::string& limit, const std::string& name,
                                  const std::string& width, const std::string& cause) {
    write_file(folder / name, "old");
    const Outcome outcome = run({"prlimit", limit, program("trapeze"), "render", folder / "a.svg",
                                 folder / name, "--width", width});
    EXPECT_EQ(outcome.status, 1) << limit;
    EXPECT_THAT(outcome.errors, testing::HasSubstr(cause));
    EXPECT_EQ(read_file(folder / name), "old");
    std::filesystem::remove(folder / name);
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
  };
  for (const char* name : {"a.png", "a.pdf", "a.ps"})
    expect_failure("--fsize=200", name, "400", "File too large");
  const Outcome full = run({program("trapeze"), "render", folder / "a.svg", "/dev/full"});
  EXPECT_EQ(full.status, 1);
  EXPECT_THAT(full.errors, testing::HasSubstr("No space left on device"));
  if (kSanitized) GTEST_SKIP() << kNeedsPlainMemory;
  expect_failure("--as=400000000", "a.png", "16000", "out of memory");
  // The surface fits, and its copy for the file does not.
  expect_failure("--as=400000000", "a.png", "7000", "out of memory");
}

}  // namespace
}  // namespace trapeze::test
