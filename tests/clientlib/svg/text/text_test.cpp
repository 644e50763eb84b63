#include <trapeze/print.h>
#include <trapeze/trigonometry.h>

#include "clientlib/svg/render.h"
#include "clientlib/text/installed.h"
#include "support/process.h"
#include "svg/tree/tree.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>
#include <numbers>

namespace trapeze {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr double kSize = 20;

Font sans(double size = kSize) {
  return test::installed("DejaVu Sans", size);
}

double advance_of(const std::string& string) {
  return Text(string, sans()).advance();
}

Svg drawing(const std::string& body, const SvgOptions& options = {}) {
  return Svg::parse(
      fmt::format("<svg width='200' height='100' font-family='DejaVu Sans' font-size='{}'>{}</svg>",
                  kSize, body),
      "a.svg", options);
}

std::string text(const std::string& attributes, const std::string& content) {
  return fmt::format("<text x='30' y='50' {}>{}</text>", attributes, content);
}

void expect_same_pixels(const std::string& body, const std::string& simpler) {
  const Image expected = test::render(drawing(simpler));
  EXPECT_FALSE(expected == Image(expected.size())) << simpler;
  EXPECT_TRUE(test::render(drawing(body)) == expected) << body;
}

// A glyph of a drawing: its index, and the map from its em to the page.
struct Placed {
  std::uint32_t index;
  Transform em;

  Point origin() const { return em({}); }
  double angle() const { return angle_of(em.map_vector({1, 0})); }
};

void collect(const svg::Node& node, std::vector<Placed>& all) {
  if (const auto* group = std::get_if<svg::Group>(&node.content)) {
    for (const svg::Node& child : *group) collect(child, all);
  } else if (const auto& glyphs = std::get<svg::PaintedPath>(node.content).glyphs) {
    for (const GlyphRun& run : glyphs->runs()) {
      for (const auto& [index, cluster, position, advance] : run.glyphs) {
        all.push_back({index, Transform::translation(position.x, position.y) * run.glyph_transform *
                                  Transform::scaling(run.size, run.size)});
      }
    }
  }
}

std::vector<Placed> glyphs_of(const std::string& body) {
  std::vector<Placed> all;
  collect(svg::Tree::of(drawing(body)).root, all);
  return all;
}

void expect_origins(const std::string& body, const std::vector<Point>& expected) {
  const std::vector<Placed> glyphs = glyphs_of(body);
  ASSERT_EQ(glyphs.size(), expected.size()) << body;
  for (std::size_t i = 0; i < glyphs.size(); ++i) {
    EXPECT_NEAR(glyphs[i].origin().x, expected[i].x, 1e-4) << i << " of " << body;
    EXPECT_NEAR(glyphs[i].origin().y, expected[i].y, 1e-4) << i << " of " << body;
  }
}

TEST(SvgText, DrawsWhatTheCanvasDraws) {
  for (const char* string : {"Office AV", "abc سلام 🎪"}) {
    const Surface surface(memory_device(), Size{200, 100});
    Canvas(surface).fill_text(string, {30, 50}, sans());
    EXPECT_TRUE(test::render(drawing(text("", string))) == surface.read()) << string;
  }
}

TEST(SvgText, WhiteSpaceCollapsesAcrossSpansUnlessItIsKept) {
  expect_same_pixels(text("text-anchor='end'", "\n a <tspan>\t b </tspan> "),
                     text("text-anchor='end'", "a b"));
  for (const char* keep : {"xml:space='preserve'", "style='white-space:pre'"}) {
    expect_same_pixels(text(keep, " a\n\tb"), text("", "&#160;a&#160;&#160;b"));
  }
}

TEST(SvgText, ShapingCarriesAcrossSpansThatChangeOnlyPaint) {
  expect_same_pixels(text("", "A<tspan fill='#000'>V</tspan> f<a>i</a>"), text("", "AV fi"));
  const auto by_position = [](const std::string& content) {
    std::map<double, std::uint32_t> indices;
    for (const Placed& glyph : glyphs_of(text("", content)))
      indices[glyph.origin().x] = glyph.index;
    return indices;
  };
  EXPECT_EQ(by_position("سل<tspan fill='red'>يم</tspan>"), by_position("سليم"));
}

TEST(SvgText, AReferenceCopiesOnlyCharacters) {
  expect_same_pixels("<defs><text id='t' fill='red'>a<tspan dy='9'>b</tspan>c</text></defs>" +
                         text("", "<tref href='#t'/>"),
                     text("", "abc"));
}

TEST(SvgText, HiddenSpansKeepTheirRoomAndUndisplayedOnesDoNot) {
  const double n = advance_of("n");
  expect_same_pixels(text("", "<tspan visibility='hidden'>n</tspan>n"),
                     text(fmt::format("dx='{}'", n), "n"));
  expect_origins(text("dy='1 2 4'", "n<tspan display='none'>n</tspan>n"), {{30, 51}, {30 + n, 53}});
}

TEST(SvgText, InnerPositionListsOverrideOuterOnes) {
  expect_origins("<text x='1 20 40' y='5' dy='0 1 2 3'>n<tspan x='25' dy='7'>nn</tspan>n</text>",
                 {{1, 5}, {25, 12}, {40, 14}, {40 + advance_of("n"), 17}});
}

TEST(SvgText, TheLastAngleHoldsForTheRest) {
  std::vector<double> angles;
  for (const Placed& glyph : glyphs_of(text("rotate='0 90'", "nn<tspan rotate='180'>n</tspan>n")))
    angles.push_back(glyph.angle());
  EXPECT_THAT(angles, ElementsAre(0, 90, 180, 90));
}

TEST(SvgText, APositionDoesNotPartAMarkFromItsLetter) {
  expect_same_pixels("<text x='30 60 90' y='50'>q&#x301;n</text>",
                     text("", "q&#x301;<tspan x='90'>n</tspan>"));
}

TEST(SvgText, EachChunkIsAnchoredInTheDirectionOfReading) {
  const double n = advance_of("n");
  expect_origins(text("text-anchor='middle'", "nn<tspan x='90' text-anchor='end'>n</tspan>"),
                 {{30 - n, 50}, {30, 50}, {90 - n, 50}});
  expect_origins(text("direction='rtl'", "n"), {{30 - n, 50}});
  expect_origins(text("direction='rtl' text-anchor='end'", "n"), {{30, 50}});
}

TEST(SvgText, SpacingGoesBetweenCharactersAndEmsAreThoseOfItsElement) {
  const double n = advance_of("n");
  expect_origins(text("letter-spacing='3' text-anchor='end'", "nn"),
                 {{27 - 2 * n, 50}, {30 - n, 50}});
  expect_same_pixels(text("font-size='10' word-spacing='1em'", "<tspan font-size='20'>n n</tspan>"),
                     text("dx='0 0 10'", "n n"));
}

TEST(SvgText, TextLengthSpreadsOrStretches) {
  const double n = advance_of("n");
  expect_origins(text("textLength='100'", "nnn"), {{30, 50}, {80 - n / 2, 50}, {130 - n, 50}});
  expect_origins(text("textLength='100'", "n<tspan textLength='40'>nn</tspan>"),
                 {{30, 50}, {90, 50}, {130 - n, 50}});
  const std::string stretched = text("textLength='100' lengthAdjust='spacingAndGlyphs'", "nn");
  expect_origins(stretched, {{30, 50}, {80, 50}});
  EXPECT_NEAR(glyphs_of(stretched).at(0).em.xx, kSize * 50 / n, 1e-9);
}

TEST(SvgText, BaselineShiftsAddUpAndEndWithTheirSpans) {
  const double n = advance_of("n");
  expect_origins(
      text("", "<tspan baseline-shift='50%'>n<tspan baseline-shift='sub'>n</tspan></tspan>n"),
      {{30, 40}, {30 + n, 40 + sans().metrics().subscript_offset}, {30 + 2 * n, 50}});
}

TEST(SvgText, TheChosenBaselineLiesAtThePosition) {
  const FontMetrics metrics = sans().metrics();
  expect_origins(text("dominant-baseline='middle'", "<tspan>n</tspan>"),
                 {{30, 50 + metrics.x_height / 2}});
  expect_origins(text("", "<tspan alignment-baseline='text-before-edge'>n</tspan>"),
                 {{30, 50 + metrics.ascent}});
  expect_origins(text("dominant-baseline='ideographic'", "n"), {{30, 50 - metrics.descent}});
}

TEST(SvgText, ALineHasThePaintOfTheElementThatDeclaresIt) {
  const FontMetrics metrics = sans().metrics();
  expect_same_pixels(
      text("fill='red' text-decoration='underline'", "<tspan fill='none'>n n</tspan>"),
      fmt::format("<rect x='30' y='{}' width='{}' height='{}' fill='red'/>",
                  50 + metrics.underline_offset - metrics.underline_thickness / 2,
                  advance_of("n n"), metrics.underline_thickness));
}

TEST(SvgText, AnOverrideReversesItsSpanAlone) {
  expect_same_pixels(text("",
                          "1<tspan unicode-bidi='bidi-override' direction='rtl'>mn<tspan "
                          "unicode-bidi='isolate' direction='ltr'>hi</tspan></tspan>l"),
                     text("", "1hinml"));
}

TEST(SvgText, AColumnIsALineTurnedAboutItsMiddle) {
  const FontMetrics metrics = sans().metrics();
  for (const auto& [orientation, x] :
       {std::pair("mixed", 30 - metrics.x_height / 2),
        std::pair("sideways", 30 - (metrics.ascent - metrics.descent) / 2)}) {
    const std::string column = text(
        fmt::format("writing-mode='tb' dx='0 2' dy='0 3' style='text-orientation:{}'", orientation),
        "nn");
    expect_origins(column, {{x, 50}, {x + 2, 53 + advance_of("n")}});
    EXPECT_EQ(glyphs_of(column).at(0).angle(), 90);
  }
  EXPECT_EQ(glyphs_of(text("writing-mode='tb'", "★")).at(0).angle(), 0);
}

TEST(SvgText, TheShorthandSetsAndResetsTheLonghands) {
  expect_same_pixels(
      text("font-style='italic' style='font: bold 150%/2 \"No Such\", \"DejaVu Serif\"'", "n"),
      text("font-weight='700' font-size='30' font-family='DejaVu Serif'", "n"));
  expect_same_pixels(
      text("", "<tspan font-weight='bolder'>n<tspan font-weight='lighter'>n</tspan></tspan>"),
      text("", "<tspan font-weight='bold'>n</tspan>n"));
}

TEST(SvgText, FontPropertiesReachTheShaper) {
  expect_origins(text("style='font-kerning:none'", "AV"), {{30, 50}, {30 + advance_of("A"), 50}});
  EXPECT_EQ(glyphs_of(text("style='font-feature-settings:\"liga\" off'", "fi")).size(), 2);
  const Font noto = test::installed("Noto Sans");
  EXPECT_EQ(glyphs_of(text("font-family='Noto Sans' font-variant='small-caps'", "n")).at(0).index,
            Text("n", noto, {.features = {"smcp"}}).runs()[0].glyphs[0].index);
  EXPECT_NEAR(
      glyphs_of(text("font-size-adjust='0.25'", "x")).at(0).em.xx * sans(1).metrics().x_height,
      kSize / 4, 1e-9);
}

TEST(SvgText, PaintServersSpanTheCellsOfTheWholeText) {
  const std::string stops =
      "<stop stop-color='red'/><stop offset='1' stop-color='blue'/></linearGradient>";
  const std::string body = text("", "nn<tspan fill='url(#g)'>nn</tspan>");
  expect_same_pixels(
      "<linearGradient id='g'>" + stops + body,
      fmt::format("<linearGradient id='g' gradientUnits='userSpaceOnUse' x1='30' x2='{}'>",
                  30 + advance_of("nnnn")) +
          stops + body);
}

TEST(SvgText, ClipsByItsOutlines) {
  const std::string large = text("font-size='130'", "n");
  expect_same_pixels("<clipPath id='c'>" + large +
                         "</clipPath><rect width='200' height='100' clip-path='url(#c)'/>",
                     large);
}

TEST(SvgText, StaysTextInPrint) {
  const test::TemporaryFolder folder;
  Document document;
  Canvas canvas(document.add_page(200, 100));
  drawing(text("", "Of<tspan fill='red'>fice</tspan> hours")).draw(canvas);
  document.write_pdf(folder / "a.pdf");
  EXPECT_THAT(test::run({"pdftotext", folder / "a.pdf", "-"}).output, HasSubstr("Office hours"));
}

TEST(SvgTextPath, AStraightPathIsABaseline) {
  const std::string path =
      "<path id='p' d='M0 0h50' pathLength='10' transform='translate(10 50) scale(2)'/>";
  for (const std::string link : {"href='#p' startOffset='2'", "href='#p' startOffset='20%'",
                                 "path='M130 50H30' side='right'"}) {
    expect_origins(fmt::format("{}<text><textPath {}>n</textPath>n</text>", path, link),
                   {{30, 50}, {30 + advance_of("n"), 50}});
  }
}

TEST(SvgTextPath, GlyphsWhoseMiddlesAreOffItAreLeftOut) {
  EXPECT_EQ(glyphs_of(fmt::format("<text><textPath path='M0 0h{}'>nnnn</textPath></text>",
                                  2.6 * advance_of("n")))
                .size(),
            3);
}

TEST(SvgTextPath, TextGoesRoundALoopPastItsStart) {
  const double n = advance_of("n");
  const auto glyphs = glyphs_of(
      "<circle id='c' r='40' display='none'/><text text-anchor='middle'><textPath "
      "href='#c'>nn</textPath></text>");
  ASSERT_EQ(glyphs.size(), 2);
  const double degrees = n / 2 / 40 * 180 / std::numbers::pi;
  EXPECT_NEAR(glyphs[0].angle(), 90 - degrees, 1e-5);
  EXPECT_NEAR(glyphs[1].angle(), 90 + degrees, 1e-5);
  EXPECT_NEAR(length(glyphs[1].em({n / 2 / kSize, 0})), 40, 1e-5);
}

TEST(SvgTextInput, WhatIsWrongWarnsAndTheRestIsDrawn) {
  const std::string body = text("rotate='5mm'", "n<textPath href='#none'>m</textPath><g>m</g>");
  const Svg parsed = drawing(body);
  EXPECT_THAT(
      std::vector(parsed.warnings().begin(), parsed.warnings().end()),
      ElementsAre(HasSubstr("'none'"), HasSubstr("<g> inside <text>"), HasSubstr("rotate")));
  expect_same_pixels(body, text("", "n"));
}

TEST(SvgTextInput, NoFontsIsAWarningOnlyWhereThereIsText) {
  const SvgOptions bare{FontSet({.system = false})};
  EXPECT_TRUE(drawing("<rect width='9' height='9'/><text/>", bare).warnings().empty());
  const Svg parsed = drawing(text("", "a") + text("", "b"), bare);
  ASSERT_EQ(parsed.warnings().size(), 1);
  EXPECT_THAT(parsed.warnings()[0], HasSubstr("no usable font"));
}

TEST(SvgTextInput, HugeNumbersLeaveOtherTextAlone) {
  for (const char* name : {"font-size", "font-size-adjust", "letter-spacing", "dx", "textLength",
                           "baseline-shift", "rotate"}) {
    const std::string huge = fmt::format(
        "<tspan {0}='1e308' lengthAdjust='spacingAndGlyphs'>a<tspan {0}='1e308em'>b "
        "c</tspan></tspan>",
        name);
    expect_same_pixels(
        "<text x='-1e300' text-anchor='end' stroke='red' text-decoration='underline' y='1e300'>" +
            huge + "</text>" + text("", "n"),
        text("", "n"));
  }
}

TEST(SvgText, TextTransformChangesTheCaseByTheRulesOfTheLanguage) {
  const auto in = [](const std::string& transform) {
    return "style='text-transform: " + transform + "'";
  };
  expect_same_pixels(text(in("uppercase"), "straße é"), text("", "STRASSE É"));
  expect_same_pixels(text(in("uppercase") + " xml:lang='tr'", "iı"), text("", "İI"));
  expect_same_pixels(text(in("lowercase"), "ΟΔΟΣ A"), text("", "οδος a"));
  expect_same_pixels(text(in("capitalize"), "it's 'é-mAIL' 2nd"), text("", "It's 'É-MAIL' 2nd"));
  expect_same_pixels(text(in("capitalize"), "a<tspan>b c</tspan>"),
                     text("", "A<tspan>b C</tspan>"));
}

TEST(SvgText, ShadowsAreMovedAndBlurredCopiesBehindTheText) {
  const std::string outline =
      "<g color='teal' stroke='black' style='text-shadow: 3px 1em red, -2px 0 4px'>";
  const auto copy = [](const std::string& color, const std::string& more) {
    return text(fmt::format("fill='{0}' stroke='{0}' {1}", color, more), "Ab");
  };
  const Image shadowed = test::render(drawing(outline + text("", "Ab") + "</g>"));
  const Image copies =
      test::render(drawing(copy("teal", "transform='translate(-2)' filter='blur(2px)'") +
                           copy("red", "transform='translate(3 20)'") + copy("black", "")));
  // A glyph's cached mask lies on a coarser grid than its outline.
  int worst = 0;
  for (std::size_t i = 0; i < copies.bytes().size(); ++i) {
    worst = std::max(worst, std::abs(int(shadowed.bytes()[i]) - int(copies.bytes()[i])));
  }
  EXPECT_LE(worst, 32);
}

TEST(SvgText, ACharacterThatNoFontHasGetsOneWarning) {
  EXPECT_THAT(test::warnings_of(drawing(text("", "a&#x10FFF0;&#x10FFF1;"))),
              ElementsAre("a.svg:1: no font can draw U+10FFF0"));
  EXPECT_THAT(test::warnings_of(drawing(text("", "a&#x200B;&#xAD;b"))), ElementsAre());
}

}  // namespace
}  // namespace trapeze
