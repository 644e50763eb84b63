// The guide's examples, and the example that draws one poster on every kind of device.

#include "guide/examples.h"

#include <gmock/gmock.h>

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <numbers>
#include <string>
#include <thread>

#include "support/running_daemon.h"

namespace trapeze::test {
namespace {

std::map<std::string, void (*)(Canvas&)>& drawings() {
  static std::map<std::string, void (*)(Canvas&)> all;
  return all;
}

std::map<std::string, int (*)()>& programs() {
  static std::map<std::string, int (*)()> all;
  return all;
}

bool has_window(const DisplayInfo& info) {
  return !info.windows.empty();
}

/// Runs the program of a section, and reads the file that it saves.
Image saved_by(const std::string& heading, const std::filesystem::path& file) {
  std::filesystem::remove(file);
  EXPECT_EQ(programs().at(heading)(), 0);
  return read_image(file);
}

/// Also leaves the file that the section on images loads.
Image save_disc() {
  return saved_by("Drawing to a PNG", "disc.png");
}

template <typename Draw>
Image drawn(const Draw& draw) {
  Canvas canvas(Surface(memory_device(), {240, 160}));
  draw(canvas);
  return canvas.target().read();
}

Image drawn_by(const std::string& heading) {
  return drawn(drawings().at(heading));
}

Premultiplied opaque(std::uint32_t rgb) {
  return premultiply(Color::rgb(rgb));
}

/// The area that is covered within `box`, in pixels.
double area(const Image& image, const Box& box) {
  double sum = 0;
  for (int y = box.top; y < box.bottom; ++y) {
    for (int x = box.left; x < box.right; ++x) sum += image.pixel(x, y).alpha() / 255.0;
  }
  return sum;
}

/// The rectangle around the pixels within `box` that differ from `ground`.
Rect ink(const Image& image, const Box& box, Premultiplied ground = {}) {
  Box found;
  for (int y = box.top; y < box.bottom; ++y) {
    for (int x = box.left; x < box.right; ++x) {
      if (image.pixel(x, y) != ground) found = hull(found, Box::of({1, 1}, {x, y}));
    }
  }
  return rect_of(found);
}

Point middle_of(const Rect& rect) {
  return {rect.x + rect.width / 2, rect.y + rect.height / 2};
}

constexpr double kPi = std::numbers::pi;
/// A flattened curve strays by up to this much, so an area errs by at most its length times this.
constexpr double kFlatness = 0.1;
/// Ink starts and ends a glyph's side bearing from the ends of its advance, in any usual font.
constexpr double kBearing = 2.5;

TEST(Guide, EachDrawingDrawsSomethingAndTheSameOnADisplay) {
  ASSERT_GE(drawings().size(), 16U);
  save_disc();
  const RunningDaemon daemon;
  for (const auto& [heading, draw] : drawings()) {
    std::vector<Image> pictures;
    for (const auto& device :
         {memory_device(), std::shared_ptr<Device>(connect(daemon.address()))}) {
      Canvas canvas(Surface(device, {240, 160}));
      draw(canvas);
      pictures.push_back(canvas.target().read());
    }
    write_png(pictures[0], "guide-" + heading + ".png");
    EXPECT_FALSE(pictures[0] == Image({240, 160})) << heading;
    EXPECT_TRUE(pictures[0] == pictures[1]) << heading;
  }
}

TEST(Guide, TheFirstWindowShowsUntilItIsClosed) {
  const RunningDaemon daemon;
  setenv("TRAPEZE_DISPLAY", daemon.address().c_str(), 1);
  const std::jthread program([] { EXPECT_EQ(programs().at("A first window")(), 0); });
  Control control(daemon.address());
  const auto info = control.wait_until(has_window, std::chrono::seconds(30));
  const WindowId window = info.value_or(DisplayInfo{}).windows.at(0).id;
  EXPECT_EQ(control.screenshot(window).pixel(120, 80), premultiply(Color::rgb(0xE8590C)));
  control.close(window);
}

TEST(Guide, TheFirstProgramSavesADiscOnWhite) {
  const Image image = save_disc();
  ASSERT_EQ(image.size(), (Size{240, 160}));
  EXPECT_EQ(image.pixel(120, 80), opaque(0xE8590C));
  EXPECT_EQ(ink(image, Box::of(image.size()), opaque(0xFFFFFF)), (Rect{60, 20, 120, 120}));
}

TEST(Guide, PathsHaveTheAreasOfTheirShapes) {
  const Image image = drawn_by("Paths");
  const auto cell = [&](int column, int row) {
    return area(image, Box::of({80, 80}, {80 * column, 80 * row}));
  };
  EXPECT_EQ(cell(0, 0), 60 * 50);
  EXPECT_NEAR(cell(1, 0), 60 * 50 - (4 - kPi) * 12 * 12, 2 * kPi * 12 * kFlatness);
  EXPECT_NEAR(cell(2, 0), 60.0 * 50 / 2, 1);
  // A parabola encloses two thirds of the triangle of its control points.
  EXPECT_NEAR(cell(0, 1), 60.0 * 60 * 2 / 3, 4 * 60 * kFlatness);
  EXPECT_NEAR(cell(1, 1), kPi * 30 * 30 * 3 / 4, 2 * kPi * 30 * kFlatness);
  EXPECT_EQ(area(image, {120, 80, 160, 120}), 0) << "the slice lacks its top right quarter";
  EXPECT_NEAR(cell(2, 1), kPi * (30 * 30 - 15 * 15), 2 * kPi * (30 + 15) * kFlatness);
}

TEST(Guide, AbuttingShapesLeaveASeamUnlessItsAdviceIsTaken) {
  const Path left = Path().add_rect({0, 0, 10.5, 10});
  const Path right = Path().add_rect({10.5, 0, 10, 10});
  const auto alpha_with = [&](Operator op, Edges edges) {
    const Image image = drawn([&](Canvas& canvas) {
      canvas.set_operator(op);
      canvas.set_edges(edges);
      canvas.fill(left);
      canvas.fill(right);
    });
    return image.pixel(10, 5).alpha();
  };
  // The shapes take 8 and 9 of the pixel's 17 columns of samples.
  EXPECT_EQ(alpha_with(Operator::over, Edges::smooth), std::lround(255 * (1 - 8.0 / 17 * 9 / 17)));
  EXPECT_EQ(alpha_with(Operator::over, Edges::sharp), 255);
  EXPECT_EQ(alpha_with(Operator::add, Edges::smooth), 255);
  const Image joined = drawn([&](Canvas& canvas) { canvas.fill(Path(left).add_path(right)); });
  EXPECT_EQ(joined.pixel(10, 5).alpha(), 255);
}

TEST(Guide, StrokesHaveTheWidthsAndDashesOfTheirPens) {
  const Image image = drawn_by("Strokes");
  // Two caps make a disc. The join adds a quarter of one, and the two legs share a square.
  const double length = 2 * std::hypot(50, 50);
  EXPECT_NEAR(area(image, {0, 0, 140, 90}), 12 * length + 1.25 * kPi * 6 * 6 - 6 * 6,
              1.25 * 2 * kPi * 6 * 1.5 * kFlatness);
  EXPECT_EQ(area(image, {140, 0, 240, 90}), 74 * 54 - 66 * 46);
  EXPECT_EQ(area(image, {0, 90, 240, 110}), 10 * 12 * 4);
  EXPECT_EQ(ink(image, {0, 110, 240, 160}), (Rect{20, 130, 200, 1}));
  EXPECT_EQ(area(image, {0, 110, 240, 160}), 200);
}

TEST(Guide, GradientsFollowDistanceRadiusAndAngle) {
  const Image image = drawn_by("Gradients");
  EXPECT_EQ(image.pixel(12, 30), opaque(0xFF0000));
  EXPECT_EQ(image.pixel(227, 30), opaque(0x0000FF));
  // Each is read at the centre of the pixel.
  EXPECT_NEAR(image.pixel(70, 30).blue(), 255 * 50.5 / 200, 1);
  EXPECT_NEAR(image.pixel(90, 115).blue(), 255 * std::hypot(20.5, 10.5) / 45, 1);
  EXPECT_NEAR(image.pixel(180, 125).blue(), 255 * std::atan2(20.5, 10.5) / kPi, 1);
}

TEST(Guide, AnImageIsMovedAndTiled) {
  const Image disc = save_disc();
  const Image image = drawn_by("Images");
  for (int x = 0; x < 180; ++x) EXPECT_EQ(image.pixel(x, 50), disc.pixel(x + 50, 50)) << x;
  for (int top = 0; top < 160; top += 40) {
    EXPECT_EQ(image.pixel(180 + 30, top + 20), opaque(0xE8590C));
    EXPECT_EQ(image.pixel(180 + 30, top), opaque(0xFFFFFF));
  }
}

TEST(Guide, TextIsAlignedByItsMeasures) {
  const Image image = drawn_by("Text");
  const Rect left = ink(image, {0, 0, 240, 38});
  EXPECT_NEAR(left.x, 20, kBearing);
  EXPECT_NEAR(left.bottom(), 30, 1);
  EXPECT_NEAR(middle_of(ink(image, {0, 38, 240, 68})).x, 120, kBearing);
  EXPECT_NEAR(ink(image, {0, 68, 240, 105}).right(), 220, kBearing);
  const Point label = middle_of(ink(image, {70, 110, 170, 150}, opaque(0x000000)));
  EXPECT_NEAR(label.x, 120, kBearing);
  EXPECT_NEAR(label.y, 130, 1);
}

TEST(Guide, TransformsTurnAndScaleAboutTheNewOrigin) {
  const Image image = drawn_by("Transforms");
  const Rect title = ink(image, {0, 0, 60, 160});
  EXPECT_GT(title.height, title.width);
  EXPECT_NEAR(title.right(), 30, 1);
  EXPECT_NEAR(middle_of(title).y, 80, kBearing);
  const Box rest{60, 0, 240, 160};
  EXPECT_NEAR(area(image, rest), 80 * 80, 2);
  EXPECT_NEAR(ink(image, rest).width, 80 * std::numbers::sqrt2, 2);
  EXPECT_EQ(middle_of(ink(image, rest)), (Point{140, 80}));
}

TEST(Guide, AClipHoldsUntilTheStateIsRestored) {
  const Image image = drawn_by("Clips");
  // Mirrored about the centre, the bands fall on the gaps, so they cover half of the disc.
  EXPECT_NEAR(area(image, {0, 0, 240, 150}), kPi * 60 * 60 / 2, kPi * 60 * kFlatness);
  EXPECT_EQ(area(image, {0, 150, 240, 160}), 240 * 10);
  EXPECT_EQ(image.pixel(0, 155), opaque(0x000000));
}

TEST(Guide, TheChartHasBarsInProportionWithLabelsCentredOnThem) {
  const Image image = saved_by("A bar chart", "chart.png");
  int middle = 90;
  for (const int value : {55, 30, 65, 85}) {
    const int top = 250 - 2 * value;
    for (int y = 50; y < 260; ++y) {
      EXPECT_EQ(image.pixel(middle - 24, y) == opaque(0x1971C2), top <= y && y < 250) << y;
    }
    const Rect label = ink(image, {middle - 40, 252, middle + 40, 290}, opaque(0xFFFFFF));
    EXPECT_NEAR(middle_of(label).x, middle, kBearing);
    middle += 80;
  }
  for (int y = 50; y <= 250; y += 50) {
    EXPECT_EQ(image.pixel(52, y), opaque(0xCED4DA));
    EXPECT_NEAR(ink(image, {0, y - 12, 50, y + 12}, opaque(0xFFFFFF)).right(), 50 - 8, kBearing);
  }
}

TEST(Guide, TheLastProgramPrintsTwoPages) {
  ASSERT_EQ(programs().size(), 4U);
  ASSERT_EQ(programs().at("Print")(), 0);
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

bool add_example(const char* heading, void (*draw)(Canvas&)) {
  return drawings().emplace(heading, draw).second;
}

bool add_example(const char* heading, int (*program)()) {
  return programs().emplace(heading, program).second;
}

}  // namespace trapeze::test
