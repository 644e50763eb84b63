// A client that dies leaves no work behind, however it was connected and whatever draws.

#include <csignal>

#include "remote/fixture.h"

namespace trapeze::test {
namespace {

class DeadClient : public WithCredentials,
                   public testing::WithParamInterface<std::tuple<const char*, bool>> {};

INSTANTIATE_TEST_SUITE_P(On, DeadClient,
                         testing::Combine(testing::Values("cpu", "gl"), testing::Bool()));

TEST_P(DeadClient, IsForgottenWithHoursOfItsDrawingStillQueued) {
  const auto [backend, is_remote] = GetParam();
  RemoteDaemon daemon(ours, {"--backend", backend});
  const TemporaryFolder folder;
  std::string script =
      "surface s 4000 4000\nsync\nradial-gradient 0 0 0 0 0 4000 0 #ff000010 1 #0000ff10\n";
  for (int i = 0; i < 200'000; ++i) script += "paint\n";
  write_file(folder / "flood.trap", script + "sync\n");
  Process flood({program("trapeze"), "run", folder / "flood.trap", "--display",
                 is_remote ? daemon.remote() : daemon.address()});
  flood.wait_for("synced");

  // The others are served while it lives.
  Control control(daemon.address());
  for (int i = 0; i < 5; ++i) expect_to_work(connect(daemon.address()));
  ASSERT_TRUE(flood.running()) << flood.errors();

  flood.signal(SIGKILL);
  wait_until("the daemon has let go of it", [&] { return control.info().clients.empty(); });
}

}  // namespace
}  // namespace trapeze::test
