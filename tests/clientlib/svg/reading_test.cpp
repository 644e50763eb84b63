#include <trapeze/error.h>

#include "render.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace trapeze {
namespace {

using test::page;
using test::render;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

const std::string square = "<rect width='9' height='9'/>";

void expect_refusal(const std::string& text, const std::string& cause) {
  EXPECT_THAT([&] { render(Svg::parse(text, "a.svg")); }, ThrowsMessage<Error>(HasSubstr(cause)));
}

TEST(ParseColor, ReadsEveryCssForm) {
  const std::pair<const char*, Color> cases[] = {
      {"RebeccaPurple", Color::rgb(0x663399)},
      {" transparent ", Color::transparent()},
      {"#08F", Color::rgb(0x0088FF)},
      {"#08f4", {0, 0x88, 0xFF, 0x44}},
      {"#01020304", {1, 2, 3, 4}},
      {"rgb(1, 2, 300)", {1, 2, 255}},
      {"rgba(100%,20%,0%,.2)", {255, 51, 0, 51}},
      {"RGB(1 2 3 / 40%)", {1, 2, 3, 102}},
      {"hsl(120, 100%, 20%)", {0, 102, 0}},
      {"hsl(-0.5turn 100% 50%)", {0, 255, 255}},
  };
  for (const auto& [text, color] : cases) EXPECT_EQ(parse_color(text), color) << text;
  for (const char* text : {"", "blurple", "#12", "#12345", "#123456789", "#-12", "rgb(1,2)",
                           "rgb(1,2 3)", "rgb(1,2,3", "rgb(nan,0,0)", "rgb(1,2%,3)", "red blue"}) {
    EXPECT_THROW(parse_color(text), Error) << text;
  }
}

TEST(ParsePath, ShorthandsMeanTheirLongForms) {
  EXPECT_EQ(parse_path("m1,2 3,4h1V9z l1e1-.5.5.5"), Path()
                                                         .move_to({1, 2})
                                                         .line_to({4, 6})
                                                         .line_to({5, 6})
                                                         .line_to({5, 9})
                                                         .close()
                                                         .line_to({11, 1.5})
                                                         .line_to({11.5, 2}));
  EXPECT_EQ(parse_path("M0 0C1 1 2 3 4 4s1 1 2 0T9 9"),
            parse_path("M0 0 C1 1 2 3 4 4 C6 5 5 5 6 4 Q6 4 9 9"));
  EXPECT_EQ(parse_path("M0 0q1 2 2 0t2 0"), parse_path("M0 0 Q1 2 2 0 Q3 -2 4 0"));
  EXPECT_EQ(parse_path("M1 1a5 6 30 104 2"),
            Path().move_to({1, 1}).arc_to({{5, 6}, 30, true, false, {5, 3}}));
}

TEST(ParsePath, AnErrorNamesTheOffset) {
  const std::pair<const char*, const char*> cases[] = {
      {"L1 1", "M or m at offset 0"},      {"M0 0 L1", "number at offset 7"},
      {"M0 0 X", "command at offset 5"},   {"M0 0 Z 1", "command at offset 7"},
      {"M0 nan", "number at offset 3"},    {"M1e999 0", "number at offset 1"},
      {"M0 0A1 1 0 2", "1, at offset 11"}, {"M1e308 0 h1e308", "finite number"},
  };
  for (const auto& row : cases) {
    EXPECT_THAT([&] { parse_path(row.first); }, ThrowsMessage<Error>(HasSubstr(row.second)));
  }
}

TEST(SvgSize, ComesFromTheSidesThenTheViewBoxThenTheContent) {
  const auto size = [](const std::string& attributes) {
    const Svg drawing = Svg::parse("<svg " + attributes + ">" + square + "</svg>");
    return Point{drawing.width(), drawing.height()};
  };
  EXPECT_EQ(size("width='1in' height='3pc' viewBox='0 0 1 1'"), (Point{96, 48}));
  EXPECT_EQ(size("width='10' viewBox='0 0 2 3'"), (Point{10, 15}));
  EXPECT_EQ(size("width='100%' height='100%' viewBox='5 5 2 3'"), (Point{2, 3}));
  EXPECT_EQ(size(""), (Point{9, 9}));
  expect_refusal("<svg width='0' height='1'/>", "width must be positive");
}

TEST(SvgReading, BrokenXmlNamesTheFileAndTheLine) {
  expect_refusal("<svg>\n<g>\n</svg>", "a.svg:3: broken XML at column 3: mismatched tag");
  expect_refusal("<svg>\n<g>", "a.svg:2: broken XML at column 4: the file ends inside an element");
  expect_refusal("<?xml version='1.0' encoding='GBK'?>\n<svg>\xFF</svg>",
                 "2: the text is not valid GBK");
  expect_refusal("<html/>", "a.svg:1: the root is <html>");
  expect_refusal("", "a.svg: the file is empty");
}

TEST(SvgReading, WhatIsUnsupportedWarnsOnceAndTheRestIsDrawn) {
  const Svg drawing =
      Svg::parse(page("<flowRoot/>\n<flowRoot/><g clip='rect(0,1,1,0)' fill='blurple'><set/>" +
                      square + "</g>"),
                 "a.svg");
  EXPECT_THAT(test::warnings_of(drawing),
              testing::UnorderedElementsAre(
                  "a.svg:1: <flowRoot> is not supported", "a.svg:2: clip is not supported",
                  "a.svg:2: the end of this <set> is not known, so it is left out",
                  HasSubstr("a.svg:2: fill 'blurple' is invalid")));
  EXPECT_TRUE(render(drawing) == render(square));
}

TEST(SvgReading, ANumberOutOfRangeCostsOnlyItsElement) {
  for (const char* odd : {"<circle r='1e308'/>", "<circle r='9' transform='scale(1e150)'/>",
                          "<path d='M0 0h9' stroke='red' stroke-width='1e300'/>",
                          "<path d='M0 -9h9' stroke='red' stroke-dasharray='1e300'/>",
                          ("<marker id='m' refX='1e308'><circle r='9'/></marker>"
                           "<path d='M0 0h9' marker-end='url(#m)'/>"),
                          "<svg width='1e308'><circle r='9'/></svg>"}) {
    const Svg drawing = Svg::parse(page(odd + square));
    EXPECT_THAT(test::warnings_of(drawing), ElementsAre(HasSubstr("out of range"))) << odd;
    EXPECT_TRUE(render(drawing) == render(square)) << odd;
  }
}

TEST(SvgReading, WhatNothingRefersToWarnsIfItWouldAct) {
  EXPECT_THAT(test::warnings_of(Svg::parse(
                  page("<defs><font/><hatch/></defs><g style='offset-path:ray(9deg)'/>"))),
              ElementsAre(HasSubstr("<font> is not"), HasSubstr("offset-path is not")));
}

TEST(SvgReading, ADecimalCommaIsNamed) {
  for (const char* shape : {"<circle r='2,5'/>", "<path d='M 1,5 2,5 H 3,5 V'/>"}) {
    EXPECT_THAT(test::warnings_of(Svg::parse(page(shape))),
                ElementsAre(HasSubstr("decimal comma")));
  }
}

TEST(SvgLimits, ACycleIsCutWithAWarning) {
  for (const char* cycle : {
           "<use id='a' href='#a'/>",
           "<g id='a'><use href='#b'/></g><g id='b'><use href='#a'/></g>",
           "<clipPath id='a' clip-path='url(#a)'/><g clip-path='url(#a)'/>",
           "<mask id='a'><g mask='url(#a)'/></mask><g mask='url(#a)'/>",
           "<linearGradient id='a' href='#a'/><circle r='30' fill='url(#a)'/>",
           "<pattern id='a' width='1' height='1'><circle r='1' fill='url(#a)'/></pattern><circle "
           "r='30' fill='url(#a)'/>",
           "<marker id='a'><path d='M0 0h1' marker-end='url(#a)'/></marker><path d='M0 0h1' "
           "marker-end='url(#a)'/>",
       }) {
    const Svg drawing = Svg::parse(page(cycle + square));
    EXPECT_TRUE(render(drawing) == render(square)) << cycle;
    ASSERT_EQ(drawing.warnings().size(), 1) << cycle;
    EXPECT_THAT(drawing.warnings()[0], HasSubstr("leads back"));
  }
}

}  // namespace
}  // namespace trapeze
