// The guide's examples, and the example that draws one poster on every kind of device.

#include "guide/examples.h"

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <map>
#include <thread>

#include "support/running_daemon.h"

namespace trapeze::test {
namespace {

std::map<int, void (*)(Canvas&)>& drawings() {
  static std::map<int, void (*)(Canvas&)> all;
  return all;
}

std::map<int, int (*)()>& programs() {
  static std::map<int, int (*)()> all;
  return all;
}

bool has_window(const DisplayInfo& info) {
  return !info.windows.empty();
}

TEST(Guide, EachDrawingDrawsSomethingAndTheSameOnADisplay) {
  ASSERT_GE(drawings().size(), 8U);
  const RunningDaemon daemon;
  for (const auto& [number, draw] : drawings()) {
    std::vector<Image> pictures;
    for (const auto& device :
         {memory_device(), std::shared_ptr<Device>(connect(daemon.address()))}) {
      Canvas canvas(Surface(device, {240, 160}));
      draw(canvas);
      pictures.push_back(canvas.target().read());
    }
    write_png(pictures[0], "guide-" + std::to_string(number) + ".png");
    EXPECT_FALSE(pictures[0] == Image({240, 160})) << "example " << number;
    EXPECT_TRUE(pictures[0] == pictures[1]) << "example " << number;
  }
}

TEST(Guide, TheFirstProgramShowsAWindowUntilThatCloses) {
  const RunningDaemon daemon;
  setenv("TRAPEZE_DISPLAY", daemon.address().c_str(), 1);
  const std::jthread program([] { EXPECT_EQ(programs().begin()->second(), 0); });
  Control control(daemon.address());
  const auto info = control.wait_until(has_window, std::chrono::seconds(30));
  const WindowId window = info.value_or(DisplayInfo{}).windows.at(0).id;
  EXPECT_EQ(control.screenshot(window).pixel(120, 80), premultiply(Color::rgb(0xE8590C)));
  control.close(window);
}

TEST(Guide, TheSecondProgramPrintsTwoPages) {
  ASSERT_EQ(programs().size(), 2U);
  ASSERT_EQ(programs().rbegin()->second(), 0);
  EXPECT_THAT(run({"pdftotext", "guide.pdf", "-"}).output,
              testing::ContainsRegex("Page one\\s*\fPage two"));
  EXPECT_THAT(read_file("guide.ps"), testing::HasSubstr("%%Pages: 2"));
}

/// The share of the pixels that are far apart.
double share_unlike(const Image& a, const Image& b) {
  if (a.size() != b.size()) return 1;
  int unlike = 0;
  for (std::size_t i = 0; i < a.bytes().size(); ++i) {
    unlike +=
        std::abs(static_cast<int>(a.bytes()[i]) - static_cast<int>(b.bytes()[i])) > 96 ? 1 : 0;
  }
  return unlike / (0.75 * static_cast<double>(a.bytes().size()));
}

TEST(Poster, OneFunctionDrawsAWindowAPngAPdfAndPostScript) {
  const TemporaryFolder folder;
  const std::string poster = program("trapeze-poster");
  ASSERT_EQ(run({poster, folder / "a.png", folder / "a.pdf", folder / "a.ps"}).status, 0);
  const Image png = read_image(folder / "a.png");

  const RunningDaemon daemon;
  const Process window({poster}, {"TRAPEZE_DISPLAY=" + daemon.address()});
  Control control(daemon.address());
  ASSERT_TRUE(control.wait_until(has_window, std::chrono::seconds(30)));
  EXPECT_TRUE(control.screenshot(WindowId{1}) == png);

  for (const char* file : {"a.pdf", "a.ps"}) {
    const Outcome printed = run({"gs", "-q", "-sDEVICE=png16m", "-r384", "-dDownScaleFactor=4",
                                 "-o", folder / "b.png", folder / file});
    ASSERT_EQ(printed.status, 0) << printed.errors;
    EXPECT_LT(share_unlike(read_image(folder / "b.png"), png), 0.002) << file;
  }
}

}  // namespace

bool add_example(int number, void (*draw)(Canvas&)) {
  return drawings().emplace(number, draw).second;
}

bool add_example(int number, int (*program)()) {
  return programs().emplace(number, program).second;
}

}  // namespace trapeze::test
