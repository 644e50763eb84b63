#include "render.h"

#include <gmock/gmock.h>

namespace trapeze::test {
namespace {

// A bar that is 10 wide unless it is animated.
std::string bar(const std::string& style, const std::string& children = "") {
  return "<style>@keyframes grow { from { width: 5px } 50% { width: 40px } to { width: 20px } }"
         "@keyframes wide { 0%, 100% { width: 30px } }</style>"
         "<rect id='bar' width='10' height='10' style='" +
         style + "'>" + children + "</rect>";
}

std::string animated(const std::string& attributes) {
  return "<animate attributeName='width' dur='1s' " + attributes + "/>";
}

void expect_width(const std::string& body, int width, bool warns = false) {
  expect_alike(body, box(0, 0, width, 10));
  EXPECT_EQ(Svg::parse(page(body)).warnings().size(), warns ? 1 : 0) << body;
}

TEST(SvgAnimation, KeyframesLeaveTheValuesThatTheyEndOn) {
  const std::pair<const char*, int> cases[] = {
      {"animation: grow 1s", 10},
      {"width: 1px; animation: 1s cubic-bezier(0, 1, 1, 1) 2s both grow", 20},
      {"animation: grow 1s reverse forwards", 5},
      {"animation: grow 1s 2 alternate forwards", 5},
      {"animation: grow 1s 3 alternate forwards", 20},
      {"animation: grow 1s 2 alternate-reverse forwards", 20},
      {"animation-name: grow, wide; animation-fill-mode: forwards", 30},
      {"animation: grow 1s forwards, wide 1s", 20},
      {"animation-fill-mode: forwards; animation: grow 1s", 10},
      {"width: 7px !important; animation: grow 1s forwards", 7},
      {"animation: missing 1s forwards", 10},
  };
  for (const auto& [style, width] : cases) expect_width(bar(style), width);
}

TEST(SvgAnimation, KeyframesSetGeometryWhateverTheVersion) {
  const Svg drawing = Svg::parse("<svg version='1.1' width='40' height='40'>" +
                                 bar("animation: grow 1s both") + "</svg>");
  EXPECT_TRUE(render(drawing) == render(box(0, 0, 20, 10)));
}

TEST(SvgAnimation, ElementsLeaveTheValuesThatTheyFreeze) {
  expect_width(bar("", animated("to='20'")), 10);
  expect_width(bar("width: 5px", animated("to='20' fill='freeze'")), 20);
  expect_width(bar("", animated("values='0; 40; 25;' repeatCount='2' fill='freeze'")), 25);
  expect_width(bar("", animated("to='20' begin='click' fill='freeze'")), 10);
  expect_width(bar("") + animated("href='#bar' to='20' fill='freeze'"), 20);
  expect_width(bar("display: none", "<set attributeName='display' to='inline' begin='2s'/>"), 10);
  const std::string scale =
      "<animateTransform attributeName='transform' type='scale' to='2 1' dur='1s' fill='freeze' ";
  expect_width(bar("", scale + "/>" + scale + "/>"), 20);
  expect_width(bar("", scale + "/>" + scale + "additive='sum'/>"), 40);
}

TEST(SvgAnimation, TheElementThatBeginsLastWins) {
  const auto after = [](const std::string& begin) {
    return bar("", animated("to='30' fill='freeze' begin='" + begin + "'") +
                       animated("id='a' to='20' begin='0:02' fill='freeze'"));
  };
  expect_width(after("1500ms"), 20);
  expect_width(after("1s; 3s"), 30);
  expect_width(after("a.end - 0.5s"), 30);
  expect_width(after("a.begin-0.5s"), 20);
}

TEST(SvgAnimation, AKeyframeThatBrowsersDropIsDropped) {
  expect_width("<style>@keyframes turn { to { transform: scale(1) rotate(45) } }</style>" +
                   bar("animation: turn 1s both"),
               10, true);
}

TEST(SvgAnimation, OneWithNoKnownEndIsLeftOutWithAWarning) {
  for (const char* more : {"infinite", "paused", "1.5"}) {
    expect_width(bar(std::string("animation: grow 1s forwards ") + more), 10, true);
  }
  for (const char* more : {"to='20' repeatCount='indefinite'", "by='5'", "to='20' end='0.5s'",
                           "id='a' to='20' begin='0s; a.end'"}) {
    expect_width(bar("", animated(std::string("fill='freeze' ") + more)), 10, true);
  }
}

}  // namespace
}  // namespace trapeze::test
