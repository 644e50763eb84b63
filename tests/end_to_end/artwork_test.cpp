// Real artwork has the same bytes wherever it is drawn.

#include <trapeze/control.h>

#include <gmock/gmock.h>
#include <rasterizer/vector_target.h>

#include <algorithm>
#include <filesystem>

#include "support/running_daemon.h"

namespace trapeze::test {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> tango_icons() {
  std::vector<std::string> icons;
  for (const auto& entry : fs::recursive_directory_iterator("/usr/share/icons/Tango/scalable")) {
    if (entry.path().extension() == ".svg" && !entry.is_symlink()) icons.push_back(entry.path());
  }
  std::ranges::sort(icons);
  return icons;
}

/// The PNG file. A width of 101 leaves a partial vector at the end of each row on every target.
std::string render(const std::string& icon, const Command& options, const std::string& simd) {
  const TemporaryFolder folder;
  Command command{program("trapeze"), "render", icon, folder / "icon.png", "--width", "101"};
  command.insert(command.end(), options.begin(), options.end());
  const Outcome outcome = run(command, {simd});
  EXPECT_EQ(outcome.status, 0) << outcome.errors;
  return read_file(folder / "icon.png");
}

TEST(Artwork, TangoIconsAreTheSameInProcessThroughTheDaemonOnOpenGlAndOnEveryVectorTarget) {
  const std::vector<std::string> icons = tango_icons();
  ASSERT_GT(icons.size(), 200U);
  const RunningDaemon daemon({"--headless", "--backend", "cpu"}, {"TRAPEZE_SIMD"});
  const RunningDaemon gl({"--headless", "--backend", "gl"});
  for (const std::string& icon : icons) {
    SCOPED_TRACE(icon);
    const std::string expected = render(icon, {}, "TRAPEZE_SIMD=scalar");
    for (const std::string_view level : std::span(rasterizer::kVectorTargets).subspan(1)) {
      EXPECT_TRUE(render(icon, {}, "TRAPEZE_SIMD=" + std::string(level)) == expected) << level;
    }
    EXPECT_TRUE(render(icon, {"--display", daemon.address()}, "TRAPEZE_SIMD") == expected);
    EXPECT_TRUE(render(icon, {"--display", gl.address()}, "TRAPEZE_SIMD") == expected) << "gl";
  }
  const GlCounters counters = Control(gl.address()).info().counters.gl;
  EXPECT_GT(counters.draw_calls, icons.size());
  EXPECT_EQ(counters.fallbacks, 0U);
}

}  // namespace
}  // namespace trapeze::test
