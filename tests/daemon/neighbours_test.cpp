// What one client, or one user, can and cannot do to the others.

#include <fmt/core.h>
#include <sys/resource.h>

#include <list>

#include "daemon/fixture.h"
#include "daemon/raw_client.h"

namespace trapeze::test {
namespace {

using testing::HasSubstr;

void limit_descriptors(pid_t pid, std::optional<rlim_t> count) {
  rlimit limit{};
  ASSERT_EQ(prlimit(pid, RLIMIT_NOFILE, nullptr, &limit), 0);
  limit.rlim_cur = count.value_or(limit.rlim_max);
  ASSERT_EQ(prlimit(pid, RLIMIT_NOFILE, &limit, nullptr), 0);
}

TEST(Connections, ThatNeverSayHelloGiveWayToThoseThatDo) {
  limit_descriptors(getpid(), std::nullopt);
  for (const auto descriptors : {std::optional<rlim_t>(), std::optional<rlim_t>(256)}) {
    RunningDaemon daemon({"--headless", "--connections", "100"});
    limit_descriptors(daemon.process().pid(), descriptors);
    const auto early = connect(daemon.address());

    std::list<RawClient> idle;
    for (int i = 0; i < 300; ++i) {
      idle.emplace_back(daemon.address() + ".control");
      RawClient& client = idle.emplace_back(daemon.address());
      if (i % 3 == 1) client.send(message("(hello = ())").substr(0, 9));
      if (i % 3 == 2) client.send(message("(sync = void)"));
    }
    const auto late = connect(daemon.address());
    const Window window(late, {8, 8});
    window.present();
    late->sync();
    expect_to_work(early);
    EXPECT_EQ(Control(daemon.address()).info().windows.size(), 1U);
  }
}

TEST(Connections, OfApplicationsLeaveDescriptorsForTheUser) {
  RunningDaemon daemon;
  limit_descriptors(daemon.process().pid(), 128);
  std::vector<std::shared_ptr<Display>> all;
  EXPECT_THAT(
      [&] {
        while (all.size() < 128) all.push_back(connect(daemon.address()));
      },
      fails_with("out of file descriptors"));
  EXPECT_EQ(Control(daemon.address()).info().clients.size(), all.size());
}

TEST(Connections, OfOneUserHaveAQuota) {
  const RunningDaemon daemon({"--headless", "--user-connections", "2"});
  auto first = connect(daemon.address());
  const auto second = connect(daemon.address());
  EXPECT_THAT([&] { connect(daemon.address()); },
              fails_with(fmt::format("quota of 2 connections for user {}", geteuid())));

  EXPECT_EQ(Control(daemon.address()).info().clients.size(), 2U);
  first.reset();
  wait_until("there is room", [&] {
    return run({program("trapeze"), "run", "--display", daemon.address(), "-"}).status == 0;
  });
}

TEST(Buffers, OfEachConnectionCountInTheTotalMemory) {
  const RunningDaemon daemon({"--headless", "--total-memory", "1"});
  std::vector<std::shared_ptr<Display>> all;
  EXPECT_THAT(
      [&] {
        while (all.size() < 9) all.push_back(connect(daemon.address()));
      },
      fails_with("total memory quota"));
  // Each has 128 KiB for replies, and 4 KiB for what it has sent so far.
  EXPECT_EQ(all.size(), 1024U / 132);
  EXPECT_EQ(Control(daemon.address()).info().clients.size(), all.size());
}

TEST(Buffers, ForAnOutsizeMessageCountUntilItHasRun) {
  const RunningDaemon daemon({"--headless", "--total-memory", "16"});
  const auto send = [&](RawClient& client, unsigned mib) {
    return client.ask(message("(writePixels = (surface = 1))", [&](Requests requests) {
      requests[0].getWritePixels().initPixels().initData(mib << 20);
    }));
  };
  RawClient client(daemon.address());
  client.ask(message("(hello = ())"));
  EXPECT_THAT(send(client, 7), testing::Not(HasSubstr("quota")));
  const auto other = connect(daemon.address());
  {
    const Surface large(other, {1600, 1600});
    other->sync();
    EXPECT_THAT(send(client, 7), HasSubstr("total memory quota"));
    EXPECT_EQ(client.reply(), "closed");
  }
  expect_to_work(other);
}

}  // namespace
}  // namespace trapeze::test
