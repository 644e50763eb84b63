// The gallery shows every feature, so it also holds each of them to the same bytes everywhere.

#include <trapeze/control.h>
#include <trapeze/image_file.h>

#include <gmock/gmock.h>
#include <rasterizer/vector_target.h>

#include <algorithm>
#include <filesystem>

#include "support/running_daemon.h"

namespace trapeze::test {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> scripts() {
  std::vector<fs::path> found;
  for (const auto& entry : fs::directory_iterator(GALLERY)) {
    if (entry.path().extension() == ".trap") found.push_back(entry.path());
  }
  std::ranges::sort(found);
  return found;
}

Image render(const fs::path& script, const std::string& simd, const Command& options = {}) {
  const TemporaryFolder folder;
  Command command{"env",    "--chdir", GALLERY,         program("trapeze"),
                  "render", script,    folder / "a.png"};
  command.insert(command.end(), options.begin(), options.end());
  const Outcome outcome = run(command, {simd});
  EXPECT_EQ(outcome.status, 0) << outcome.errors;
  return read_image(folder / "a.png");
}

TEST(Gallery, ScriptsAreTheSameInProcessThroughTheDaemonOnOpenGlAndOnEveryVectorTarget) {
  ASSERT_FALSE(scripts().empty());
  const RunningDaemon daemon({"--headless", "--backend", "cpu"}, {"TRAPEZE_SIMD"});
  const RunningDaemon gl({"--headless", "--backend", "gl"});
  for (const fs::path& script : scripts()) {
    SCOPED_TRACE(script);
    const Image expected = render(script, "TRAPEZE_SIMD=scalar");
    for (const std::string_view level : std::span(rasterizer::kVectorTargets).subspan(1)) {
      EXPECT_TRUE(render(script, "TRAPEZE_SIMD=" + std::string(level)) == expected) << level;
    }
    EXPECT_TRUE(render(script, "TRAPEZE_SIMD", {"--display", daemon.address()}) == expected);
    EXPECT_TRUE(render(script, "TRAPEZE_SIMD", {"--display", gl.address()}) == expected) << "gl";
  }
  const GlCounters counters = Control(gl.address()).info().counters.gl;
  EXPECT_GT(counters.draw_calls, scripts().size());
  EXPECT_EQ(counters.fallbacks, 0U);
}

TEST(Gallery, StoredPicturesAreCurrentAndOnThePage) {
  const std::string page = read_file(GALLERY ".md");
  for (const fs::path& script : scripts()) {
    const fs::path picture = fs::path(script).replace_extension(".png");
    EXPECT_NE(page.find("gallery/" + picture.filename().string()), page.npos) << picture;
    // Their pixels depend on the versions of the fonts.
    if (script.stem() == "text" || script.stem() == "paragraphs") continue;
    const Image drawn = render(script, "TRAPEZE_SIMD");
    if (drawn == read_image(picture)) continue;
    const fs::path actual = fs::absolute("actual-" + picture.filename().string());
    write_png(drawn, actual);
    ADD_FAILURE() << picture << " is now drawn as " << actual;
  }
}

}  // namespace
}  // namespace trapeze::test
