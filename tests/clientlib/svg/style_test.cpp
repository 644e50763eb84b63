#include "render.h"

#include <gmock/gmock.h>

namespace trapeze::test {
namespace {

// The numbers of the cells that a style sheet paints black.
std::string selected(const std::string& sheet) {
  const auto cell = [](const char* name, int x, const char* more) {
    return fmt::format("<{} x='{}' width='1' height='1' d='M{} 0h1v1h-1z' {}/>", name, x, x, more);
  };
  const Svg drawing = Svg::parse(
      page("<g fill='none'>" + cell("rect", 0, "id='a:b' class='one two'") +
           cell("path", 1, "lang='en-GB'") + cell("rect", 2, "class='two' data-x='Hello'") + "<a>" +
           cell("rect", 3, "") + "</a>" + cell("path", 4, "") + "</g><style><![CDATA[" + sheet +
           "]]></style>"));
  EXPECT_THAT(warnings_of(drawing), testing::IsEmpty());
  const Image image = render(drawing);
  std::string cells;
  for (int x = 0; x < 5; ++x) {
    if (image.pixel(x, 0).argb == 0xFF000000) cells += std::to_string(x);
  }
  return cells;
}

TEST(SvgStyle, EachSelectorPicksItsElements) {
  const std::pair<std::string, std::string> cases[] = {
      {".one.two", "0"},
      {"#a\\:b", "0"},
      {"#a\\3a b", "0"},
      {"g>rect", "02"},
      {"g rect", "023"},
      {"path+rect", "2"},
      {".two ~ path", "14"},
      {"[lang|=en]", "1"},
      {"[data-x^=He]", "2"},
      {"[data-x$='lo']", "2"},
      {"[class*=\"e t\"]", "0"},
      {"[data-x=hello i]", "2"},
      {"rect:only-child", "3"},
      {"path:last-child", "4"},
      {"g>:nth-child(odd)", "024"},
      {"g>:nth-child(-n + 2)", "01"},
      {"g>:nth-last-child(2)", "3"},
      {"rect:nth-of-type(2)", "2"},
      {"path:first-of-type", "1"},
      {":root>g>path", "14"},
      {"rect:not(.one, a *)", "2"},
      {":is(a,.one)", "03"},
      {"rect:hover", ""},
      {"svg|path", "14"},
  };
  for (const auto& [selector, cells] : cases) {
    EXPECT_EQ(selected(selector + "{fill:#000}"), cells) << selector;
  }
}

TEST(SvgStyle, BracketsHaveTheWeightOfWhatTheyHoldExceptWhere) {
  EXPECT_EQ(selected(":is(.one){fill:#000} rect{fill:none}"), "0");
  EXPECT_EQ(selected("rect{fill:#000} :where(.one){fill:none}"), "023");
}

TEST(SvgStyle, NestedRulesSelectFromTheRuleAroundThem) {
  EXPECT_EQ(selected("g{rect{fill:#000}}"), "023");
  EXPECT_EQ(selected("g{> rect{fill:#000}}"), "02");
  EXPECT_EQ(selected("rect,path{&.one,a &{fill:#000}}"), "03");
  EXPECT_EQ(selected(".two{rect:not(&){fill:#000}}"), "3");
  EXPECT_EQ(selected("g{a{rect:only-child{fill:#000}} [x='&']{fill:#000}}"), "3");
  EXPECT_EQ(selected("path{@media screen{fill:#000} @media print{fill:none}}"), "14");
  // Declarations on either side of a nested rule apply, in their order.
  EXPECT_EQ(selected(".two{fill:#000; a{fill:none}}"), "02");
  EXPECT_EQ(selected(".two{&{fill:none} fill:#000}"), "02");
  // `&` has the weight of the strongest selector that it stands for.
  EXPECT_EQ(selected("#none,a{rect{fill:#000}} g a rect:only-child{fill:none}"), "3");
}

TEST(SvgStyle, NestedSelectorsCannotMultiplyWithoutEnd) {
  std::string sheet = "a{";
  for (int depth = 0; depth < 12; ++depth) sheet += "&amp;&amp;&amp;&amp;&amp;&amp;&amp;&amp;{";
  EXPECT_THAT(warnings_of(Svg::parse(page("<style>" + sheet + "</style>"))),
              testing::ElementsAre(testing::HasSubstr("selector")));
}

TEST(SvgStyle, MediaRulesAreThoseOfALightScreen) {
  EXPECT_EQ(selected("@media print, screen{.one{fill:#000}} @media print{path{fill:#000}}"
                     "@media (prefers-color-scheme: dark){a{fill:#000}}"),
            "0");
  EXPECT_EQ(selected("path{fill:light-dark(#000, rgb(9, 9, 9))}"), "14");
}

TEST(SvgStyle, VariablesAreInheritedAndFallBack) {
  EXPECT_EQ(selected(":root{--ink:#000;--pen:var(--ink)} a{--pen:red} rect{fill:var(--pen)}"),
            "02");
  EXPECT_EQ(selected("path{--a:var(--a);fill:var(--a, var(--b, #000))}"), "14");
}

TEST(SvgStyle, InitialAndUnsetUndoADeclaration) {
  EXPECT_EQ(selected("path{fill:initial} rect{fill:#000} .two{fill:unset}"), "134");
}

TEST(SvgStyle, UnitsAreRelativeToThePageOrTheRoot) {
  const Svg drawing = Svg::parse(
      "<svg width='40' height='20' font-size='4'><rect font-size='9' x='1rem' y='10vh' "
      "width='50vw' height='25vmin'/></svg>");
  EXPECT_TRUE(render(drawing) ==
              render(Svg::parse("<svg width='40' height='20'>" + box(4, 2, 20, 5) + "</svg>")));
}

TEST(SvgStyle, CssMaySetGeometryAndTheRootsBackground) {
  expect_alike("<rect width='2' height='3' style='width:8px'/>", box(0, 0, 8, 3));
  expect_alike("<style>*{background-color:red}</style><g/>", box(0, 0, 40, 40, "fill='red'"));
}

TEST(SvgStyle, TheRootTurnsAboutItsCentre) {
  const Svg turned = Svg::parse("<svg width='40' height='40' transform='rotate(90)'>" +
                                box(0, 0, 8, 3) + "</svg>");
  EXPECT_TRUE(render(turned) == render(box(37, 0, 3, 8)));
}

TEST(SvgStyle, WhatCssAsksForInVainGivesOneWarning) {
  const std::pair<const char*, const char*> cases[] = {
      {"<svg version='1.1'><rect width='2' height='2' style='width:8px'/></svg>", "version"},
      {"<svg style='background:linear-gradient(red,blue)'/>", "background"},
      {"<svg style='padding:0;border:1px solid'/>", "border"},
      {"<svg><g transform='translate(5%)'/></svg>", "transform"},
      {"<svg><g style='transform:rotateX(30deg)'/></svg>", "transform"},
      {"<svg><text text-decoration='underline wavy red'>a</text></svg>", "wavy"},
  };
  for (const auto& [svg, cause] : cases)
    EXPECT_THAT(warnings_of(Svg::parse(svg)), testing::ElementsAre(testing::HasSubstr(cause)))
        << svg;
}

}  // namespace
}  // namespace trapeze::test
