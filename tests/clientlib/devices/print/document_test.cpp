#include <trapeze/canvas.h>
#include <trapeze/error.h>
#include <trapeze/image_file.h>
#include <trapeze/print.h>
#include <trapeze/tessellator.h>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <regex>

#include "proof.h"

namespace trapeze::test {
namespace {

using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

using Drawing = std::function<void(Canvas&)>;

/// The share of the pixels that may differ from a screen's.
constexpr double kMatch = 0.005;
constexpr Size kPage{192, 96};
constexpr Color kRed = Color::rgb(0xCC2200);
constexpr Color kBlue = Color::rgb(0x2244CC);

Path disc(double x, double y, double radius) {
  return Path().add_circle({{x, y}, radius});
}

std::ptrdiff_t count_of(const std::string& pattern, const std::string& text) {
  const std::regex expression(pattern);
  return std::distance(std::sregex_iterator(text.begin(), text.end(), expression), {});
}

class Print : public testing::Test {
 protected:
  void write(const Document& document) const {
    document.write_pdf(pdf);
    document.write_postscript(ps);
    output_of({"qpdf", "--check", pdf});
  }

  /// Prints one page, and expects every viewer to show what a screen does.
  void print(const Drawing& drawing, const PrintOptions& options = {}) const {
    Document document(options);
    Canvas paper(document.add_page(kPage.width, kPage.height));
    Canvas screen(Surface(memory_device(), kPage));
    drawing(paper);
    drawing(screen);
    write(document);
    const Image expected = screen.target().read();
    EXPECT_TRUE(paper.target().read() == expected);
    for (const Viewer& viewer : kViewers) {
      const Image actual = proof(viewer, viewer.extension == ".ps" ? ps : pdf);
      if (mismatch(actual, expected) <= kMatch) continue;
      const std::string test = testing::UnitTest::GetInstance()->current_test_info()->name();
      const std::string name = fmt::format("{}-{}{}.png", test, viewer.name, viewer.extension);
      write_png(actual, name);
      write_png(expected, test + "-expected.png");
      ADD_FAILURE() << name << " differs in a share of " << mismatch(actual, expected);
    }
  }

  /// The PDF with its streams unpacked.
  std::string source() const {
    return output_of({"qpdf", "--qdf", "--no-original-object-ids", pdf, "-"});
  }
  std::string text() const { return output_of({"pdftotext", pdf, "-"}); }

  /// Each colour image of the PDF, as `WxH at PPI`.
  std::vector<std::string> images() const {
    std::istringstream lines(output_of({"pdfimages", "-list", pdf}));
    std::vector<std::string> found;
    for (std::string line; std::getline(lines, line);) {
      std::istringstream words(line);
      const std::vector<std::string> row(std::istream_iterator<std::string>(words), {});
      if (row.size() > 12 && row[2] == "image") {
        found.push_back(fmt::format("{}x{} at {}", row[3], row[4], row[12]));
      }
    }
    return found;
  }

  TemporaryFolder folder;
  std::string pdf = folder / "a.pdf";
  std::string ps = folder / "a.ps";
};

TEST_F(Print, PagesKeepTheirOrderAndTheirSizes) {
  Document document;
  Canvas first(document.add_page(96, 48));
  const Surface dense(document.device(), {48, 96}, Format::argb32, 2);
  document.add_page(dense);
  document.add_page(793.7, 1122.52);
  first.set_source(kRed);
  first.paint();
  Canvas(dense).fill(Path().add_rect({0, 0, 48, 48}));
  write(document);
  const std::string info = output_of({"pdfinfo", "-l", "3", pdf});
  EXPECT_THAT(info, ContainsRegex("1 size: +72 x 36 pts"));
  EXPECT_THAT(info, ContainsRegex("2 size: +36 x 72 pts"));
  EXPECT_THAT(info, ContainsRegex("3 size: .*A4"));
  for (const Viewer& viewer : kViewers) {
    const std::string& file = viewer.extension == ".ps" ? ps : pdf;
    EXPECT_EQ(proof(viewer, file, 1).pixel(90, 40), premultiply(kRed));
    const Image second = proof(viewer, file, 2);
    EXPECT_EQ(second.pixel(40, 40).argb, 0xFF000000);
    EXPECT_EQ(second.pixel(40, 56).argb, 0xFFFFFFFF);
  }
}

TEST_F(Print, APageMayShowPartOfASurfaceAtAnySize) {
  Document document;
  const Surface surface(document.device(), kPage);
  Canvas(surface).fill_rect({10, 20, 30, 20});
  document.add_page(surface, {10, 20, 30.5, 20}, 2);
  document.add_page(surface, {0, 0, 100, 50}, 1000);
  write(document);
  EXPECT_THAT(output_of({"pdfinfo", pdf}), ContainsRegex("size: +45.75 x 30 pts"));
  EXPECT_EQ(proof(kPoppler, pdf).pixel(1, 1).argb, 0xFF000000);
  EXPECT_THAT(source(), testing::AllOf(HasSubstr("/UserUnit 6"), HasSubstr(" 12500\n")));
  EXPECT_THROW(document.add_page(surface, {0, 0, 0, 5}), Error);
}

TEST_F(Print, AStrokeKeepsItsPathAndItsPen) {
  print([](Canvas& canvas) {
    canvas.set_pen(
        {.width = 9, .cap = Cap::round, .join = Join::bevel, .dashes = {30}, .dash_offset = -25});
    canvas.stroke(Path().move_to({10, 80}).cubic_to({60, -60}, {120, 160}, {180, 20}));
    canvas.scale(3, 1);
    canvas.set_pen({.width = 4, .cap = Cap::square, .miter_limit = 2});
    canvas.set_source(kRed);
    canvas.stroke(Path().move_to({10, 10}).line_to({40, 20}).line_to({10, 40}).close());
  });
  for (const std::string& file : {source(), read_file(ps)}) {
    EXPECT_EQ(count_of("\nS\n", file), 2);
    EXPECT_EQ(count_of(" c\n", file), 1);
    EXPECT_THAT(file, HasSubstr("9 w 1 J 2 j"));
  }
}

TEST_F(Print, TilesMasksAndShadedStrokesNeedNoImage) {
  print([](Canvas& canvas) {
    Canvas tile(Surface(canvas.target().device(), Size{16, 16}));
    tile.set_source(kBlue);
    tile.fill(disc(8, 8, 6));
    canvas.set_source(Source(tile.target()).extended(Extend::repeat).with_quality(Quality::best));
    canvas.fill(disc(48, 48, 40));
    canvas.set_source(Source::linear({100, 0}, {190, 0}, {{0, kRed}, {1, kBlue}}));
    canvas.set_pen({.width = 8});
    canvas.stroke(disc(144, 48, 40));

    canvas.begin_group();
    canvas.set_source(Color::rgb(0x00FF00));
    canvas.fill(disc(144, 48, 25));
    canvas.clip(canvas.take_luminance());
    canvas.set_source(Color{});
    canvas.paint();
  });
  EXPECT_THAT(images(), IsEmpty());
  EXPECT_THAT(source(), HasSubstr("/Luminosity"));
}

TEST_F(Print, ALinkFollowsItsGroupAndItsAddressStaysText) {
  print([](Canvas& canvas) {
    canvas.translate(10, 6);
    canvas.begin_group(Rect{0, 0, 100, 50});
    canvas.fill(disc(20, 20, 9));
    canvas.add_link({2, 2, 200, 40}, "https://example.org/a b)>>\u00E9");
    canvas.end_group(0.5);
  });
  EXPECT_THAT(output_of({"pdfinfo", "-url", pdf}), HasSubstr("https://example.org/a%20b)>>%C3%A9"));
  EXPECT_THAT(source(), ContainsRegex("/Rect \\[\\s+9\\s+36\\s+82.5\\s+66\\s"));
}

TEST_F(Print, AJpegIsKeptAsItIsUntilItIsReplaced) {
  const std::string file = GALLERY "/photo.jpg";
  for (const bool is_changed : {false, true}) {
    print([&](Canvas& canvas) {
      const Surface photo = Surface::from_file(canvas.target().device(), file);
      if (is_changed) photo.write(Image(photo.size(), Format::argb32).view());
      Canvas(photo).fill(disc(5, 5, 4));
      canvas.set_source(Source(photo, {10, 4}));
      canvas.paint();
    });
    EXPECT_EQ(read_file(pdf).find(read_file(file)) == std::string::npos, is_changed);
    EXPECT_EQ(read_file(ps).find("/DCTDecode") == std::string::npos, is_changed);
  }
  Document document;
  document.add_page(Surface::from_file(document.device(), file));
  write(document);
  EXPECT_NE(read_file(pdf).find(read_file(file)), std::string::npos);
}

TEST_F(Print, AStrokeThatTheFormatsLackIsOneFilledPath) {
  print([](Canvas& canvas) {
    canvas.set_pen({.width = 9, .cap = Cap::triangle, .join = Join::round, .dashes = {40, 14}});
    canvas.stroke(Path().move_to({10, 80}).cubic_to({60, -60}, {120, 160}, {180, 20}));
  });
  for (const std::string& file : {source(), read_file(ps)}) {
    EXPECT_EQ(count_of("\nf\n", file), 1);
    EXPECT_EQ(count_of("\\s(S|s|B|stroke)\n", file), 0);
    EXPECT_GT(count_of(" c\n", file), 0);
  }
}

TEST_F(Print, FittedOutlinesStayWithinATenthOfAPixel) {
  Document document;
  Canvas canvas(document.add_page(kPage.width, kPage.height));
  canvas.set_pen({.width = 6, .cap = Cap::triangle});
  canvas.stroke(disc(48, 48, 40));
  write(document);
  const std::string file = source();
  const std::regex cubic(R"((\S+) (\S+) [ml]\n|(\S+) (\S+) (\S+) (\S+) (\S+) (\S+) c\n)");
  Point at;
  int curves = 0;
  for (std::sregex_iterator it(file.begin(), file.end(), cubic), end; it != end; ++it) {
    const auto point = [&](int i) { return Point{std::stod((*it)[i]), std::stod((*it)[i + 1])}; };
    if ((*it)[1].matched) {
      at = point(1);
      continue;
    }
    for (int step = 0; step <= 20; ++step) {
      const double t = step / 20.0;
      const double s = 1 - t;
      const Point p = at * (s * s * s) + point(3) * (3 * s * s * t) + point(5) * (3 * s * t * t) +
                      point(7) * (t * t * t);
      EXPECT_NEAR(std::abs(std::hypot(p.x - 48, p.y - 48) - 40), 3, 0.1);
    }
    at = point(7);
    ++curves;
  }
  EXPECT_THAT(curves, testing::AllOf(testing::Ge(4), testing::Le(16)));
}

TEST_F(Print, TheOptionSendsEachOfTheScreensTrapezoidsInOnePath) {
  const Path shape = disc(96, 48, 40);
  print([&](Canvas& canvas) { canvas.fill(shape); }, {.trapezoids = true});
  const std::ptrdiff_t count = std::ssize(Tessellator().fill(shape));
  for (const std::string& file : {source(), read_file(ps)}) {
    EXPECT_EQ(count_of(" m\n", file), count);
    EXPECT_EQ(count_of(" c\n", file), 0);
    EXPECT_EQ(count_of("\nf\n", file), 1);
  }
}

TEST_F(Print, TextComesBackIntactFromSubsetFonts) {
  const std::vector<std::string> lines{R"(f(x) = [a\b] {c} <d> )( \)",
                                       "office Ünï x\u0323\u0301y",
                                       "Привет κόσμε",
                                       "שלום",
                                       "سلام",
                                       "שָׁלוֹם"};
  print([&](Canvas& canvas) {
    for (double y = 0; const std::string& line : lines) {
      canvas.fill_text(line, {4, y += 15}, Font("DejaVu Sans", 13));
    }
  });
  for (const std::string& line : lines) EXPECT_THAT(text(), HasSubstr(line));
  EXPECT_THAT(output_of({"pdffonts", pdf}),
              ContainsRegex("[A-Z]{6}\\+DejaVuSans .* yes +yes +yes"));
  EXPECT_LT(read_file(pdf).size(), 12000U);
  EXPECT_THAT(images(), IsEmpty());
}

TEST_F(Print, TextCanBeFoundHoweverItIsPainted) {
  print([](Canvas& canvas) {
    const Font font("DejaVu Sans", 24);
    canvas.set_source(Source::linear({0, 0}, {192, 0}, {{0, kRed}, {1, kBlue}}));
    canvas.fill_text("gradient", {4, 26}, font);
    canvas.begin_group();
    canvas.fill_text("group", {4, 56}, font);
    canvas.end_group(0.5);
    canvas.set_operator(Operator::xor_);
    canvas.fill_text("rasterized", {4, 76}, font);
  });
  for (const char* word : {"gradient", "group", "rasterized"}) EXPECT_THAT(text(), HasSubstr(word));
}

TEST_F(Print, GradientsClipsMasksOpacityAndBlendModesNeedNoImage) {
  print([](Canvas& canvas) {
    canvas.set_source(Source::linear({0, 0}, {50, 20}, {{0, kRed}, {1, kBlue.faded(0.2)}})
                          .extended(Extend::reflect));
    canvas.paint();
    canvas.clip(disc(96, 48, 80));
    canvas.set_operator(Operator::multiply);
    canvas.begin_group();
    canvas.set_source(Source::radial({{60, 48}, 5}, {{64, 48}, 25}, {{0, kBlue}, {1, kRed}})
                          .extended(Extend::repeat));
    canvas.fill(disc(60, 48, 45));
    canvas.end_group(0.7);
    canvas.set_operator(Operator::over);
    canvas.set_source(kBlue);
    canvas.mask(Source::linear({120, 0}, {190, 0}, {{0, Color::transparent()}, {1, kRed}}));
  });
  EXPECT_THAT(images(), IsEmpty());
  EXPECT_THAT(source(), HasSubstr("/BM /Multiply"));
}

TEST_F(Print, AnImageKeepsItsOwnPixelsAsTheyWereWhenItWasDrawn) {
  print([](Canvas& canvas) {
    Image image({30, 20});
    for (int i = 0; i < 600; ++i)
      image.set_pixel(i % 30, i / 30, premultiply(i % 30 < 12 ? kRed : kBlue));
    const Surface pixels(canvas.target().device(), image);
    canvas.scale(2, 2);
    canvas.set_source(Source(pixels, {10, 10}));
    canvas.paint();
    Canvas(pixels).paint();
  });
  EXPECT_THAT(images(), ElementsAre("30x20 at 48"));
}

TEST_F(Print, AnOperatorThatPdfLacksIsRasterizedOnlyWhereItDraws) {
  print(
      [](Canvas& canvas) {
        canvas.set_source(kRed);
        canvas.fill(disc(96, 48, 45));
        canvas.set_operator(Operator::clear);
        canvas.fill(disc(96, 48, 12));
        canvas.set_operator(Operator::over);
        canvas.fill(disc(96, 48, 4));
      },
      {.resolution = 600});
  EXPECT_THAT(images(), ElementsAre("150x150 at 600"));
}

TEST_F(Print, PostScriptFlattensOnlyWhatIsTranslucent) {
  print([](Canvas& canvas) {
    canvas.set_source(Source::linear({0, 0}, {192, 0}, {{0, kRed}, {1, kBlue}}));
    canvas.fill(disc(96, 48, 45));
    canvas.set_source(kBlue.faded(0.5));
    canvas.fill(disc(60, 48, 16));
  });
  EXPECT_EQ(count_of("/ImageType", read_file(ps)), 1);
  EXPECT_THAT(read_file(ps), HasSubstr("/Width 100/Height 100"));
  EXPECT_THAT(read_file(ps), HasSubstr("shfill"));
}

TEST_F(Print, ASurfaceMayFeedOnItselfForLong) {
  print([](Canvas& canvas) {
    canvas.fill(disc(10, 48, 8));
    for (int i = 0; i < 50; ++i) {
      canvas.set_source(Source(canvas.target(), {1, 0}));
      canvas.paint();
    }
  });
}

TEST_F(Print, ShapesFromFarAwayAndEmptyOnesAreDrawnAsOnAScreen) {
  print([](Canvas& canvas) {
    canvas.fill(Path());
    canvas.stroke(Path());
    canvas.fill_text("", {}, Font("DejaVu Sans", 9));
    canvas.fill(Path().move_to({-1e30, 40}).line_to({1e30, 40}).line_to({0, 1e30}));
  });
}

TEST_F(Print, ALongRecordingIsFreedWithoutRecursion) {
  Document document;
  Canvas canvas(document.add_page(1, 1));
  for (int i = 0; i < 200000; ++i) canvas.paint(0.5);
  EXPECT_EQ(canvas.target().read().pixel(0, 0).alpha(), 255);
}

TEST_F(Print, TheSameDrawingGivesTheSameFile) {
  Document document;
  Canvas(document.add_page(96, 96)).fill_text("again", {4, 40}, Font("DejaVu Sans", 20));
  EXPECT_TRUE(document.encode_pdf() == document.encode_pdf());
  EXPECT_TRUE(document.device()->capabilities().keeps_vectors);
}

TEST_F(Print, BadArgumentsAreErrorsAndLeaveFilesWhole) {
  EXPECT_THROW(Document({.resolution = std::nan("")}), Error);
  Document document;
  EXPECT_THROW(document.add_page(0, 10), Error);
  EXPECT_THROW(document.add_page(10, 1e9), Error);
  EXPECT_THROW(document.add_page(Surface(memory_device(), kPage)), Error);
  write_file(pdf, "old");
  EXPECT_THROW(document.write_pdf(pdf), Error);
  EXPECT_EQ(read_file(pdf), "old");

  Canvas canvas(document.add_page(10, 10));
  EXPECT_THROW(canvas.fill(disc(5, 5, 4), FillRule::nonzero, 2), Error);
  write(document);
  EXPECT_THAT(source(), Not(HasSubstr(" rg\n")));
}

}  // namespace
}  // namespace trapeze::test
