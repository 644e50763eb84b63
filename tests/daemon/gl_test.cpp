// A headless daemon that draws on OpenGL.

#include <fmt/core.h>
#include <sys/resource.h>

#include <future>

#include "daemon/fixture.h"
#include "support/sanitizers.h"

namespace trapeze::test {
namespace {

using testing::HasSubstr;

Image draw_disc(const std::shared_ptr<Device>& device, int seed) {
  const Surface surface(device, {48, 40});
  Canvas canvas(surface);
  canvas.set_source(Source::linear({0, 0}, {40, 9.0 + seed}, {{0, kRed}, {1, kBlue.faded(0.4)}}));
  canvas.fill(Path().add_circle({{20.3, 18.1}, 9 + seed / 3.0}));
  return surface.read();
}

class GlDaemon : public testing::Test {
 protected:
  /// From now on, a software driver has only so much more video memory.
  void leave_address_space(rlim_t bytes) {
    const pid_t pid = daemon.process().pid();
    const std::string status = read_file(fmt::format("/proc/{}/status", pid));
    const rlim_t most = std::stoul(status.substr(status.find("VmSize:") + 7)) * 1024 + bytes;
    const rlimit limit{most, most};
    ASSERT_EQ(prlimit(pid, RLIMIT_AS, &limit, nullptr), 0);
  }

  RunningDaemon daemon{{"--headless", "--backend", "gl", "--size", "200x100"},
                       {"GALLIUM_DRIVER=llvmpipe"}};
  std::shared_ptr<Display> display = connect(daemon.address());
  Control control{daemon.address()};
};

TEST_F(GlDaemon, AnApplicationLearnsWhatIsAccelerated) {
  const Acceleration found = display->acceleration();
  EXPECT_EQ(found.backend, "gl");
  EXPECT_THAT(found.driver, HasSubstr("llvmpipe"));
  EXPECT_FALSE(found.hardware);
  EXPECT_TRUE(found.imprecise_differs);
  EXPECT_EQ(control.info().acceleration, found);

  const auto ask = [](const RunningDaemon& whom) {
    return run({program("trapeze"), "run", "-", "--display", whom.address()}, {}, "acceleration\n")
        .output;
  };
  EXPECT_EQ(ask(daemon),
            fmt::format("gl software {} differs {}\n", found.largest_side, found.driver));
  EXPECT_EQ(ask(RunningDaemon()), "cpu\n");
}

TEST_F(GlDaemon, OnlyASurfacePastTheLargestSideCountsAsAFallback) {
  const int side = display->acceleration().largest_side;
  for (const int width : {side, side + 1}) fill(Surface(display, {width, 1}), kRed);
  display->sync();
  EXPECT_THAT(run({program("trapeze"), "info", "--json", "--display", daemon.address()}).output,
              HasSubstr("\"gl_fallbacks\": 1,"));
}

TEST_F(GlDaemon, ClientsThatDrawAtOnceEachGetTheBytesOfTheCpu) {
  const auto count_mistakes = [&](int first_seed) {
    const auto client = connect(daemon.address());
    int mistakes = 0;
    for (int seed = first_seed; seed < first_seed + 20; ++seed) {
      mistakes += draw_disc(client, seed) == draw_disc(memory_device(), seed) ? 0 : 1;
    }
    return mistakes;
  };
  std::vector<std::future<int>> clients;
  for (const int seed : {0, 20, 40})
    clients.push_back(std::async(std::launch::async, count_mistakes, seed));
  for (auto& client : clients) EXPECT_EQ(client.get(), 0);
}

TEST_F(GlDaemon, EveryFormatCountsFourBytesAPixelAgainstTheQuota) {
  const Surface mask(display, {1000, 1000}, Format::a8);
  display->sync();
  EXPECT_GE(control.info().clients.at(0).memory_bytes, 4'000'000U);

  const RunningDaemon small({"--headless", "--backend", "gl", "--client-memory", "2"});
  const auto client = connect(small.address());
  client->create_surface(SurfaceId{1}, {1000, 1000}, Format::a8);
  EXPECT_THAT([&] { client->sync(); }, fails_with("memory quota"));
}

TEST_F(GlDaemon, OutOfVideoMemoryIsAnErrorForThatClientAlone) {
  if (kSanitized) GTEST_SKIP() << kNeedsPlainMemory;
  const auto greedy = connect(daemon.address());
  EXPECT_TRUE(draw_disc(display, 1) == draw_disc(memory_device(), 1));
  leave_address_space(160 << 20);

  std::vector<Surface> hoard;
  const auto take_all = [&] {
    while (hoard.size() < 8) {
      hoard.emplace_back(greedy, Size{4096, 4096});
      greedy->sync();
    }
  };
  EXPECT_THAT(take_all, fails_with("out of video memory"));
  EXPECT_TRUE(draw_disc(display, 2) == draw_disc(memory_device(), 2));

  ASSERT_GE(hoard.size(), 2U);
  fill(hoard.front(), kBlue, {0, 0, 9, 9});
  EXPECT_EQ(hoard.front().read({8, 8, 9, 9}).pixel(0, 0), premultiply(kBlue));
}

TEST(GlStartup, NoUsableDriverIsAClearError) {
  const TemporaryFolder folder;
  const Outcome outcome =
      run({program("trapezed"), "--headless", "--socket", folder / "display", "--backend", "gl"},
          {"LIBGL_ALWAYS_SOFTWARE=1", "MESA_GL_VERSION_OVERRIDE=2.1"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.errors, HasSubstr("trapezed: no usable OpenGL driver"));
}

}  // namespace
}  // namespace trapeze::test
