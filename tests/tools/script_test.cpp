#include <script/interpreter.h>
#include <trapeze/canvas.h>
#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include "support/temporary_folder.h"
#include "tools/scripted.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <sstream>

namespace trapeze {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

const std::vector<Stop> stops{{0, Color::rgb(0xFF0000)}, {1, {0, 0, 255, 51}}};

TEST(Script, LuminanceFittedFontsAndMipmapsAreAsByTheirCalls) {
  expect_calls(
      "begin-group\nclear lime\ntake-group m luminance\nlink 0 0 9 9 https://example.org\nmask m",
      [](Canvas& canvas) {
        canvas.clear({0, 0, 0, 182});
      });
  expect_calls(
      "font 'DejaVu Math TeX Gyre' 20\nfont-slant italic\nfont-fit on wght 500\ntext 2 20 a",
      [](Canvas& canvas) {
        canvas.fill_text("a", {2, 20},
                         Font("DejaVu Math TeX Gyre", 20, {.slant = Slant::italic}).fitted());
      });
  expect_calls(
      "surface i 900 900\nfill-rect 0 0 333 333\ntarget s\nforce-quality mipmap\ndraw-image i 0 0 "
      "9 9",
      [](Canvas& canvas) {
        Canvas image(Surface(canvas.target().device(), Size{900, 900}));
        image.fill_rect({0, 0, 333, 333});
        canvas.set_quality(Quality::mipmap);
        canvas.draw_image(image.target(), {0, 0, 9, 9});
      });
}

TEST(Script, SvgTakesItsOptions) {
  const test::TemporaryFolder folder;
  test::write_file(folder / "a.svg",
                   "<svg width='32' height='32'><rect width='20' height='20'/>"
                   "<rect id='r' x='9' width='4' height='5' systemLanguage='fr'/></svg>");
  expect_calls(fmt::format("svg {} id r language fr style 'rect{{fill:red}}' dpi 96 dither",
                           folder / "a.svg"),
               [](Canvas& canvas) {
                 canvas.set_source(Color::rgb(0xFF0000));
                 canvas.fill_rect({0, 0, 4, 5});
               });
}

TEST(Script, RectanglesAreDrawnAsByTheirCalls) {
  expect_calls(
      "surface i 4 4\nclear red\nfill-rect 1 1 2 2 0.5\ntarget s\n"
      "draw-image i 0 0 9 9\ndraw-image i 1 0 2 2 10 10 20 20 opacity 0.5",
      [](Canvas& canvas) {
        Canvas image(Surface(canvas.target().device(), Size{4, 4}));
        image.clear(Color::rgb(0xFF0000));
        image.fill_rect({1, 1, 2, 2}, 0.5);
        canvas.draw_image(image.target(), {0, 0, 9, 9});
        canvas.draw_image(image.target(), {1, 0, 2, 2}, {10, 10, 20, 20}, 0.5);
      });
}

TEST(Script, StatePrintsTheSettings) {
  std::string printed;
  run("surface s 1 1\noperator xor\ndepth 4\nhinting light\ntranslate 2 3\nstate", &printed);
  EXPECT_EQ(printed,
            "operator xor edges smooth depth 4 stripes none linear-light off mode precise "
            "hinting light flatness 0.1 transform 1 0 0 1 2 3\n");
}

TEST(Script, PathsAndColoursWorkQuotedOrNot) {
  for (const char* lines :
       {"color rgb(1, 2, 3)\nfill M4 4 L27 6 9 25", "color #010203\nfill 'M4,4 L27,6 9,25' nonzero",
        "color \"rgb(1 2 3)\"\nfill M4\\ 4\"L27 6\" 9 25 evenodd"}) {
    expect_calls(lines, [](Canvas& canvas) {
      canvas.set_source(Color{1, 2, 3});
      canvas.fill(corner());
    });
  }
}

TEST(Script, StateCommandsReachTheCanvas) {
  expect_calls(
      "line-width 5\nline-cap square\nline-join round\ndash 2 30 7\nflatness 1\n"
      "stroke M4 4 27 6 9 25 opacity .5\n"
      "dash\nline-join miter\nmiter-limit 1\nedges sharp\nmode imprecise\noperator xor\n"
      "translate 3 1\nrotate 10\nscale .5 1\ntransform 1 0 .2 1 0 0\nstroke M4 4 27 6 9 25",
      [](Canvas& canvas) {
        canvas.set_pen({5, Cap::square, Join::round, 4, {30, 7}, 2});
        canvas.set_flatness(1);
        canvas.stroke(corner(), 0.5);
        canvas.set_pen({5, Cap::square, Join::miter, 1});
        canvas.set_edges(Edges::sharp);
        canvas.set_operator(Operator::xor_);
        canvas.translate(3, 1);
        canvas.rotate(10);
        canvas.scale(0.5, 1);
        canvas.concat({1, 0, 0.2, 1, 0, 0});
        canvas.stroke(corner());
      });
}

TEST(Script, AnAdjustedSourceStaysWhereItWasSet) {
  expect_calls(
      "scale 2\nlinear-gradient 0 0 4 1 0 red 1 rgb(0 0 255 / 20%)\nsave\ncolor blue\nrestore\n"
      "set-transform 1 0 0 1 0 0\nextend reflect\nsource-transform 1 0 0 1 1 0\nfill M4 4 27 6 9 "
      "25",
      [](Canvas& canvas) {
        canvas.set_source(Source::linear({2, 0}, {10, 2}, stops).extended(Extend::reflect));
        canvas.fill(corner());
      });
}

TEST(Script, GroupsAndNamedSourcesMaskAndClip) {
  expect_calls(
      "radial-gradient 9 9 1 16 16 14 0 red 1 #00f3\nname-source glow\ncolor teal\n"
      "begin-group 0 0 20 32\nfill M4 4 27 6 9 25\ntake-group shape\n"
      "clip-mask shape 1 2\nbegin-group\nclip M0 0H32V15H0\nmask glow\npaint .2\nend-group .8",
      [](Canvas& canvas) {
        canvas.set_source(Color::rgb(0x008080));
        canvas.begin_group(Rect{0, 0, 20, 32});
        canvas.fill(corner());
        canvas.clip(canvas.take_group().transformed(Transform::translation(1, 2)));
        canvas.begin_group();
        canvas.clip(Path().add_rect({0, 0, 32, 15}));
        canvas.mask(Source::radial({{9, 9}, 1}, {{16, 16}, 14}, stops));
        canvas.paint(0.2);
        canvas.end_group(0.8);
      });
}

TEST(Script, ABackdropIsWhatItsGroupHeldAtTheTime) {
  const std::string lines =
      "fill M0 0h4v4h-4z\ntranslate 2 0\nbegin-group 0 8 30 8\nfill M0 8h4v4h-4z\nbackdrop b\n"
      "fill M0 12h4v4h-4z\nend-group\ntranslate 8 0\nsource b\npaint";
  expect_calls(lines, [](Canvas& canvas) {
    canvas.fill(Path().add_rect({0, 0, 4, 4}).add_rect({2, 8, 4, 8}).add_rect({10, 8, 4, 4}));
  });
}

TEST(Script, SpacingAndColumnsReachTheLayout) {
  expect_calls("font 'DejaVu Sans' 7\ntext-spacing 1 2\ntext-writing vertical\ntext 9 1 ab c",
               [](Canvas& canvas) {
                 TextOptions options;
                 options.letter_spacing = 1;
                 options.word_spacing = 2;
                 options.writing = Writing::vertical;
                 canvas.fill(Text("ab c", Font("DejaVu Sans", 7), options), {9, 1});
               });
}

TEST(Script, TrapezoidsAreInDevicePixelsAndAdd) {
  const Image image =
      run("surface s 2 1 a8\nscale 9\n"
          "trapezoids 0 1  0 0 0 1  .3 0 .8 1   0 1  .3 0 .8 1  1 0 1 1");
  EXPECT_EQ(image.pixel(0, 0).alpha(), 255);
  EXPECT_EQ(image.pixel(1, 0).alpha(), 0);
}

TEST(Script, EachTargetKeepsItsOwnState) {
  expect_calls(
      "color red\nsurface t 8 8\npaint\ncolor blue\ntranslate 3 3\ntarget s\n"
      "fill M4 4 27 6 9 25\nsource t 20 20\nforget t\nquality fast\npaint",
      [](Canvas& canvas) {
        canvas.set_source(Color::rgb(0xFF0000));
        canvas.fill(corner());
        canvas.set_source(Color{});
        canvas.fill(Path().add_rect({20, 20, 8, 8}));
      });
}

TEST(Script, FilesGoOutAndComeIn) {
  const test::TemporaryFolder folder;
  test::write_file(folder / "a.svg", "<svg viewBox='0 0 32 32'><path d='M4 4 27 6 9 25'/></svg>");
  expect_calls(fmt::format("surface t 32 32\nsvg {0}\nwrite '{1}'\ntarget s\nimage i '{1}'\n"
                           "source i\npaint",
                           folder / "a.svg", folder / "a b.png"),
               [](Canvas& canvas) { canvas.fill(corner()); });
}

TEST(Script, TextAsPeopleSaveItRunsAlike) {
  const test::TemporaryFolder folder;
  const auto utf16 = [&](const std::u16string& start, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : start + u"surface s 2 2\r\npaint\r\nwrite " +
                                   std::u16string(folder.path().begin(), folder.path().end()) +
                                   u"/é€🎪.png\r\n") {
      bytes += {char(big_endian ? unit >> 8 : unit), char(big_endian ? unit : unit >> 8)};
    }
    return bytes;
  };
  const Image expected = run("surface s 2 2\npaint\n");
  for (const std::string& text :
       {std::string("\xEF\xBB\xBF# it's a comment\r\n\r\n\tSURFACE\ts 2 2 ARGB32 \r\nPaint"),
        std::string("surface s 2 2\rpaint\r"), utf16(u"\uFEFF", false), utf16(u"\uFEFF", true),
        utf16(u"", false)}) {
    EXPECT_TRUE(run(text) == expected) << text;
  }
  EXPECT_TRUE(read_image(folder / "é€🎪.png") == expected);
}

TEST(Script, AnErrorNamesTheLineAndTheCause) {
  const std::pair<std::string, std::string> cases[] = {
      {"frobnicate", "unknown command 'frobnicate'"},
      {"translate 1", "translate: too few arguments; it takes X Y"},
      {"save it", "save: too many arguments"},
      {"color red blue", "color: 'blue' is one argument too many"},
      {"rotate nan", "rotate: 'nan' is not a finite number"},
      {"scale -inf", "scale: '-inf' is not a finite number"},
      {"rotate 1e999", "rotate: the number '1e999' is out of range"},
      {"line-width 1,5", "line-width: '1,5' is not a finite number; a decimal comma is ambiguous"},
      {"translate 1,5", "translate: too few arguments; it takes X Y; a decimal comma"},
      {"text 0 9 caf\xE9", "text: the text is not UTF-8"},
      {"line-width -1", "line-width: "},
      {"paint 2", "paint: 2 is out of the range from 0 to 1"},
      {"surface t 1.5 1", "surface: 1.5 is not a whole number"},
      {"surface t 0 1", "surface: size 0x1"},
      {"line-cap flat", "line-cap: 'flat' is not one of: butt, round, square"},
      {"color blurple", "color: 'blurple' is not a CSS colour"},
      {"fill M0 0 L1", "fill: path data: expected a finite number at offset 7"},
      {"fill 'M0 0", "the quote ' is never closed"},
      {"trapezoids 1 2 3", "trapezoids: each trapezoid takes ten numbers"},
      {"trapezoids 0 32768 0 0 0 1 1 0 1 1", "trapezoids: 32768 is out of the range"},
      {"source nobody", "source: nothing is named 'nobody'"},
      {"extend repeat", "extend: the source is a plain colour"},
      {"restore", "restore: "},
      {"end-group", "end-group: there is no begin-group"},
      {"present", "present: the target is not a window"},
      {"image i /no/such.png", "image: cannot read /no/such.png: No such file"},
      {std::string("a\0b", 3), "a NUL character"},
  };
  for (const auto& row : cases) {
    EXPECT_THAT([&] { run("surface s 2 2\r\n\n" + row.first); },
                ThrowsMessage<Error>(HasSubstr("a.trap:3: " + row.second)));
  }
  EXPECT_THAT([] { run("paint"); },
              ThrowsMessage<Error>(HasSubstr("1: paint: there is no target")));
  EXPECT_THAT([] { run("surface s 2 2\nbegin-group"); },
              ThrowsMessage<Error>(HasSubstr("ends inside a begin-group")));
}

}  // namespace
}  // namespace trapeze
