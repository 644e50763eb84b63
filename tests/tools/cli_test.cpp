#include <trapeze/image_file.h>

#include "support/process.h"
#include "support/running_daemon.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

namespace trapeze {
namespace {

using test::Command;
using test::Outcome;
using testing::HasSubstr;

class Cli : public testing::Test {
 protected:
  static Command command(Command arguments) {
    arguments.insert(arguments.begin(), test::program("trapeze"));
    return arguments;
  }

  // The default display is a socket that nothing listens on.
  Outcome trapeze(const Command& arguments, const std::string& input = {}) const {
    return test::run(command(arguments), {"TRAPEZE_DISPLAY=" + folder / "nobody"}, input);
  }

  std::string file(const std::string& name, const std::string& content) const {
    test::write_file(folder / name, content);
    return folder / name;
  }

  Image rendered(const std::string& input, Command options = {}) const {
    options.insert(options.begin(), {"render", input, out});
    const Outcome outcome = trapeze(options);
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return read_image(out);
  }

  void expect_failure(const Command& arguments, int status, const std::string& cause) const {
    const Outcome outcome = trapeze(arguments);
    EXPECT_EQ(outcome.status, status) << cause;
    EXPECT_THAT(outcome.errors, HasSubstr(cause));
    EXPECT_EQ(outcome.output, "");
  }

  const test::TemporaryFolder folder;
  const std::string out = folder / "out.png";
  // Its left half is red.
  const std::string flag =
      file("flag.SVG", "<svg viewBox='0 0 20 10'><rect width='10' height='10' fill='red'/></svg>");
};

TEST_F(Cli, RenderGivesTheSameBytesOnOpenGl) {
  EXPECT_TRUE(rendered(flag, {"--width", "33", "--backend", "gl"}) ==
              rendered(flag, {"--width", "33"}));
}

TEST_F(Cli, AJobLoadsOnlyTheSlowLibrariesThatItUses) {
  const auto loaded_by = [&](const Command& arguments) {
    // The loader reports each library as it runs its constructors.
    const Outcome outcome = test::run(command(arguments), {"LD_DEBUG=files"});
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    std::vector<std::string> loaded;
    for (const std::string name : {"crypto", "epoxy", "hwy", "qpdf", "ssl"}) {
      if (outcome.errors.find("/lib" + name + ".so") != std::string::npos) loaded.push_back(name);
    }
    return loaded;
  };
  const std::string icon = "/usr/share/icons/Tango/scalable/apps/internet-web-browser.svg";
  EXPECT_THAT(loaded_by({"render", icon, out}), testing::IsEmpty());
  EXPECT_THAT(loaded_by({"render", icon, folder / "out.pdf"}), testing::Contains("qpdf"));
  EXPECT_THAT(loaded_by({"credentials", folder / "credentials"}), testing::Contains("crypto"));
}

TEST_F(Cli, AMissingModuleIsNamedAndFailsOnlyTheJobsThatNeedIt) {
  // This folder has the libraries, and none of their modules.
  const std::filesystem::path built = std::filesystem::path(test::program("")) / "../lib";
  for (const auto& entry : std::filesystem::directory_iterator(built)) {
    if (!entry.is_directory())
      std::filesystem::create_symlink(entry, folder / entry.path().filename());
  }
  const test::Environment bare{"LD_LIBRARY_PATH=" + folder / ""};
  EXPECT_EQ(test::run(command({"render", flag, out}), bare).status, 0);
  const Outcome outcome = test::run(command({"render", flag, folder / "out.pdf"}), bare);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.errors, HasSubstr("/print.so"));
}

TEST_F(Cli, RenderRefusesABackEndThatItsDisplayDoesNotHave) {
  const test::RunningDaemon daemon({"--headless", "--backend", "cpu"});
  expect_failure({"render", flag, out, "--display", daemon.address(), "--backend", "gl"}, 1,
                 "its back end is cpu");
  EXPECT_EQ(rendered(flag, {"--display", daemon.address(), "--backend", "cpu"}).size(),
            (Size{20, 10}));
}

TEST_F(Cli, OneSideKeepsTheAspectRatioAndBothStretch) {
  EXPECT_EQ(rendered(flag).size(), (Size{20, 10}));
  EXPECT_EQ(rendered(flag, {"--width", "050"}).size(), (Size{50, 25}));
  EXPECT_EQ(rendered(flag, {"--height=4"}).size(), (Size{8, 4}));
  const Image stretched = rendered(flag, {"--width", "2", "--height", "30"});
  EXPECT_EQ(stretched.pixel(0, 29).argb, 0xFFFF0000);
  EXPECT_EQ(stretched.pixel(1, 29).argb, 0);
}

TEST_F(Cli, AScriptGivesItsLastTargetOverTheBackground) {
  const std::string script =
      file("a.trap", "surface a 2 1\nsurface b 9 9\ntarget a\nfill M0 0H1V1H0");
  const Image image = rendered(script, {"--background", "lime"});
  ASSERT_EQ(image.size(), (Size{2, 1}));
  EXPECT_EQ(image.pixel(0, 0).argb, 0xFF000000);
  EXPECT_EQ(image.pixel(1, 0).argb, 0xFF00FF00);
}

TEST_F(Cli, RenderWorksInAPipeline) {
  const std::string png = trapeze({"render", "-", "-"}, test::read_file(flag)).output;
  EXPECT_TRUE(decode_image(std::as_bytes(std::span(png))) ==
              rendered(flag, {"--font-dir", folder.path(), "--no-system-fonts", "--font-alias",
                              "serif=A", "--font-alias", "cursive=B", "--threads", "2"}));
}

TEST_F(Cli, WrongUsageExitsWithTwo) {
  expect_failure({}, 2, "subcommand");
  expect_failure({"draw"}, 2, "draw");
  expect_failure({"render", flag}, 2, "OUT");
  expect_failure({"render", flag, out, "--width", "0"}, 2, "--width");
  expect_failure({"render", flag, out, "--height", "nan"}, 2, "--height");
  expect_failure({"render", flag, out, "--background", "blurple"}, 2, "not a CSS colour");
  expect_failure({"render", flag, out, "--backend", "vulkan"}, 2, "--backend");
  expect_failure({"compare", out, out, "--tolerance", "256"}, 2, "--tolerance");
}

TEST_F(Cli, BadInputNamesItsCauseAndLeavesTheOutputWhole) {
  file("out.png", "old");
  expect_failure({"render", file("a.trap", "surface s 1 1\nrotate nan"), out}, 1,
                 "a.trap:2: rotate");
  expect_failure({"render", file("b.trap", "# nothing"), out}, 1, "no target");
  expect_failure({"render", file("a.svg", "<svg>\n<g></svg>"), out}, 1, "a.svg:2: broken XML");
  expect_failure({"render", file("b.svg", "<svg width='1e9' height='1'/>"), out}, 1, "32767");
  expect_failure({"render", file("a.png", "\x89PNG\r\n\x1A\nrubbish"), out}, 1,
                 "a.png: damaged PNG");
  expect_failure({"render", folder / "none.svg", out}, 1, "none.svg: No such file");
  expect_failure({"render", folder.path(), out}, 1, "Is a directory");
  expect_failure({"render", flag, folder / "a.gif"}, 1,
                 "end the name in .png, .jpg, .webp, .pdf or .ps");
  expect_failure({"render", flag, folder / "none/a.pdf"}, 1, "none/a.pdf: No such file");
  expect_failure({"render", flag, folder / "a.pdf", "--gray"}, 2, "--gray is for PNG only");
  expect_failure({"render", flag, folder / "a.ps", "--resolution", "0"}, 2, "--resolution");
  expect_failure({"render", flag, out, "--trapezoids"}, 2, "is for PDF and PostScript only");
  expect_failure({"render", flag, folder / "none/a.png"}, 1, "none/a.png: No such file");
  expect_failure({"render", flag, out, "--display", folder / "absent"}, 1, folder / "absent");
  expect_failure({"screenshot", out}, 1, folder / "nobody");
  EXPECT_EQ(test::read_file(out), "old");
}

TEST_F(Cli, FitZoomAndDpiSetTheSize) {
  EXPECT_EQ(rendered(flag, {"--width", "60", "--height", "60", "--fit"}).size(), (Size{60, 30}));
  EXPECT_EQ(rendered(flag, {"--width", "60", "--height", "20", "--fit"}).size(), (Size{40, 20}));
  EXPECT_TRUE(rendered(flag, {"--zoom", "2.5"}) == rendered(flag, {"--width", "50"}));
  const std::string card = file("card.svg",
                                "<svg width='2in' height='25.4mm' viewBox='0 0 20 10'>"
                                "<rect width='10' height='10' fill='red'/></svg>");
  EXPECT_TRUE(rendered(card, {"--dpi", "30"}) == rendered(flag, {"--width", "60"}));
  EXPECT_TRUE(rendered(flag, {"--dpi", "30"}) == rendered(flag));
  expect_failure({"render", flag, out, "--zoom", "2", "--width", "9"}, 2, "--zoom");
}

TEST_F(Cli, AnIdALanguageAndAStyleSheetChooseWhatIsDrawn) {
  const std::string sheet = file("sheet.svg",
                                 "<svg width='50' height='50'><style>#b{fill:lime}</style>"
                                 "<rect width='50' height='50'/><defs><g id='c'/></defs>"
                                 "<g transform='translate(45 9) scale(2)' stroke='blue'>"
                                 "<path id='a' d='M0 0h5' stroke-width='3'/></g><switch id='s'>"
                                 "<rect systemLanguage='de, fr' width='2' height='1' fill='red'/>"
                                 "<rect id='b' width='3' height='1'/></switch></svg>");
  const auto drawn = [&](const Command& options) {
    const Image image = rendered(sheet, options);
    return fmt::format("{}x{} {:X}", image.size().width, image.size().height,
                       image.pixel(0, 0).argb);
  };
  EXPECT_EQ(drawn({"--id", "a"}), "10x6 FF0000FF");
  EXPECT_EQ(drawn({"--id", "s"}), "3x1 FF00FF00");
  EXPECT_EQ(drawn({"--id", "s", "--language", "it,fr-CA"}), "2x1 FFFF0000");
  const std::string weak = file("weak.css", "svg #b, rect{fill:white}");
  EXPECT_EQ(drawn({"--id", "s", "--stylesheet", weak, "--language", "de"}), "2x1 FFFFFFFF");
  EXPECT_EQ(drawn({"--id", "s", "--stylesheet", weak}), "3x1 FF00FF00");
  EXPECT_EQ(drawn({"--id", "s", "--stylesheet", file("strong.css", "*{fill:white!important}")}),
            "3x1 FFFFFFFF");
  expect_failure({"render", sheet, out, "--id", "z"}, 1, "no element has the id 'z'");
  expect_failure({"render", sheet, out, "--id", "c"}, 1, "'c' draws nothing");
  expect_failure({"render", sheet, out, "--stylesheet", folder / "none.css"}, 1,
                 "none.css: No such");
}

TEST_F(Cli, WebpIsLosslessAndJpegLiesOnWhite) {
  const std::string webp = folder / "a.webp";
  ASSERT_EQ(trapeze({"render", flag, webp, "--width", "33"}).status, 0);
  EXPECT_THAT(test::read_file(webp), HasSubstr("WEBPVP8L"));
  EXPECT_TRUE(read_image(webp) == rendered(flag, {"--width", "33"}));
  EXPECT_THAT(trapeze({"render", flag, "-", "--format", "webp", "--quality", "50"}).output,
              HasSubstr("VP8 "));
  expect_failure({"render", flag, webp, "--width", "16384", "--height", "1"}, 1, "at most 16383");

  const std::string jpeg = folder / "a.jpg";
  ASSERT_EQ(trapeze({"render", flag, jpeg, "--width", "32"}).status, 0);
  EXPECT_THAT(test::read_file(jpeg), HasSubstr("JFIF"));
  const Image photo = read_image(jpeg);
  EXPECT_NEAR(photo.pixel(4, 4).red(), 255, 2);
  EXPECT_NEAR(photo.pixel(4, 4).blue(), 0, 2);
  EXPECT_EQ(photo.pixel(28, 4).argb, 0xFFFFFFFF);
}

TEST_F(Cli, SeveralInputsAreThePagesOfOnePdf) {
  const Outcome outcome =
      trapeze({"render", flag, file("b.trap", "surface s 40 80"), "-", "--format", "pdf"});
  const std::string info = test::run({"pdfinfo", "-l", "9", file("a.pdf", outcome.output)}).output;
  EXPECT_THAT(info, testing::ContainsRegex("Pages: +2\n.* 15 x 7.5 pts.* 30 x 60 pts"));
}

TEST_F(Cli, ContentTellsSvgFromAnImageAndOnlyANameSelectsAScript) {
  const Image expected = rendered(flag);
  const std::string png = test::read_file(out);
  EXPECT_TRUE(rendered(file("image.svg", png)) == expected);
  EXPECT_TRUE(rendered(file("drawing.png", test::read_file(flag))) == expected);
  EXPECT_EQ(trapeze({"render", "-", "-"}, png).output, png);
  expect_failure({"render", file("script", "surface s 1 1"), out}, 1, "broken XML");
  expect_failure({"render", file("text.png", "words"), out}, 1, "not a PNG");
}

TEST_F(Cli, StrictMakesAWarningAFailureAndWritesNothing) {
  const std::string odd = file("odd.svg", "<svg width='2' height='2'><hatch/></svg>");
  for (const std::string& input : {odd, file("odd.trap", "surface s 2 2\nsvg " + odd)}) {
    file("out.png", "old");
    expect_failure({"render", input, out, "--strict"}, 1, "<hatch> is not supported");
    EXPECT_EQ(test::read_file(out), "old");
    EXPECT_EQ(rendered(input).size(), (Size{2, 2}));
  }
  EXPECT_TRUE(rendered(flag, {"--strict"}) == rendered(flag));
}

TEST_F(Cli, OneBadFileAmongManyStopsNoOther) {
  Command arguments{"render", file("bad.svg", "<svg>"), flag};
  for (int i = 1; i <= 8; ++i)
    arguments.push_back(file(fmt::format("{}.trap", i), fmt::format("surface s {} 1", i)));
  arguments.insert(arguments.end(), {folder / "new/", "--threads", "3"});
  const Outcome outcome = trapeze(arguments);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.errors,
              testing::MatchesRegex("[^\n]*bad.svg:1: [^\n]*\ntrapeze: 1 of 10 files failed\n"));
  EXPECT_TRUE(read_image(folder / "new/flag.png") == rendered(flag));
  for (int i = 1; i <= 8; ++i)
    EXPECT_EQ(read_image(folder / fmt::format("new/{}.png", i)).size().width, i);

  EXPECT_EQ(trapeze({"render", flag, folder / "new", "--format", "pdf"}).status, 0);
  EXPECT_THAT(test::read_file(folder / "new/flag.pdf"), testing::StartsWith("%PDF"));
}

TEST_F(Cli, NoResultReplacesAnInputOrAnotherResult) {
  const std::string twin = file("flag.trap", "surface s 1 1");
  expect_failure({"render", flag, twin, folder / "new/"}, 1, "is the result of " + flag);
  EXPECT_EQ(read_image(folder / "new/flag.png").size(), (Size{20, 10}));
  expect_failure({"render", folder / "new/flag.png", folder / "new", "--width", "2"}, 1,
                 "would replace the input");
  expect_failure({"render", flag, twin, out}, 2, "must be a folder");
}

TEST_F(Cli, OnATerminalABarCountsTheFiles) {
  const std::string line = fmt::format("{} render {} {} {}/", test::program("trapeze"), flag,
                                       file("b.trap", "surface s 1 1"), folder / "new");
  const Outcome outcome = test::run({"script", "-qec", line, "/dev/null"}, {"TERM=xterm"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.output, testing::ContainsRegex("#\\.+\\] 1/2.*#\\] 2/2"));
}

TEST_F(Cli, TheLocaleChangesNothing) {
  const std::string locales = folder.path();
  ASSERT_EQ(test::run({"localedef", "-i", "tr_TR", "-f", "ISO-8859-9", locales + "/tr"}).status, 0);
  const test::Environment turkish{"LOCPATH=" + locales, "LC_ALL=tr"};
  ASSERT_EQ(test::run({"locale", "decimal_point"}, turkish).output, ",\n");
  const std::string art =
      file("a.svg", "<svg width='8.5' height='8'><circle r='4.5' fill='INDIGO'/></svg>");
  const std::string script =
      file("a.trap", "SURFACE s 9 9\nLINE-WIDTH 1.5\nSTROKE M0 .5 9 8.5\nsvg " + art);
  const Image expected = rendered(script);
  EXPECT_EQ(test::run(command({"render", script, out, "--strict"}), turkish).status, 0);
  EXPECT_TRUE(read_image(out) == expected);
}

TEST_F(Cli, MessagesKeepUsersTextInert) {
  expect_failure({"render", file("a.trap", "\x1B[2J\xFF\xC2\x9Bé"), out}, 1,
                 R"('\x1b[2j\xff\xc2\x9bé')");
}

TEST_F(Cli, CompareSaysByHowMuchPicturesDiffer) {
  Image image({3, 2}, Format::xrgb32);
  write_png(image, folder / "a.png");
  image.set_pixel(2, 1, {0xFF000700});
  write_png(image, folder / "b.png");
  write_png(Image({2, 3}), folder / "c.png");

  EXPECT_EQ(trapeze({"compare", folder / "a.png", folder / "a.png"}).status, 0);
  EXPECT_EQ(trapeze({"compare", folder / "a.png", folder / "b.png", "--tolerance=7"}).status, 0);
  const Outcome beyond =
      trapeze({"compare", folder / "a.png", folder / "b.png", "--tolerance=6", "--diff", out});
  EXPECT_EQ(beyond.status, 1);
  EXPECT_EQ(beyond.output,
            "1 of 6 pixels differ by more than 6; the largest difference is 7, at 2,1\n");
  EXPECT_EQ(read_image(out).pixel(2, 1).argb, 0xFFFF0000);
  EXPECT_NE(read_image(out).pixel(0, 0).argb, 0xFFFF0000);
  expect_failure({"compare", folder / "a.png", folder / "c.png"}, 1, "is 3x2");
}

TEST_F(Cli, RunDrawsEachLineAsItArrives) {
  const test::RunningDaemon daemon;
  test::Process client(command({"--display", daemon.address(), "run", "-"}));
  client.write("window w 4 4 10 20\ntitle 'a \"b\" é'\ncolor red\npaint\npresent\nsync\n");
  client.wait_for("synced\n");

  const auto info =
      nlohmann::json::parse(trapeze({"info", "--json", "--display", daemon.address()}).output);
  const auto& window = info.at("windows").at(0);
  EXPECT_EQ(window.at("title"), "a \"b\" é");
  EXPECT_THAT(trapeze({"info", "--display", daemon.address()}).output, HasSubstr("x=10  y=20"));
  trapeze({"screenshot", out, "--display", daemon.address()});
  EXPECT_EQ(read_image(out).pixel(10, 20).argb, 0xFFFF0000);
  trapeze({"screenshot", out, "--window", window.at("id").dump(), "--display", daemon.address()});
  EXPECT_EQ(read_image(out).size(), (Size{4, 4}));

  client.write("line-cap flat\n");
  const Outcome outcome = client.finish();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.errors, HasSubstr("stdin:7: line-cap"));
}

TEST_F(Cli, ShowPresentsWhatRenderDraws) {
  const test::RunningDaemon daemon;
  test::Process viewer(command({"show", flag, "--display", daemon.address()}));
  nlohmann::json windows;
  test::wait_until("the window shows", [&] {
    const Outcome info = trapeze({"info", "--json", "--display", daemon.address()});
    windows = nlohmann::json::parse(info.output).at("windows");
    return !windows.empty();
  });
  trapeze({"screenshot", folder / "window.png", "--window", windows[0].at("id").dump(), "--display",
           daemon.address()});
  EXPECT_TRUE(read_image(folder / "window.png") == rendered(flag));
  EXPECT_TRUE(viewer.running());
}

}  // namespace
}  // namespace trapeze
