#include <trapeze/error.h>

#include "blocks.h"

#include <gmock/gmock.h>

namespace trapeze::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// The bar `I` of the family `Own`, 20 pixels to the em.
std::string bar(const std::string& rules, const std::string& style = "") {
  return fmt::format("<style>{}</style><text y='20' style='font:20px Own;{}'>I</text>", rules,
                     style);
}

TEST(SvgFonts, AnEmbeddedFontIsPrivateToItsDocument) {
  for (const char* file : {"blocks.ttf", "blocks.woff", "blocks.woff2"})
    expect_alike(bar(font_face("Own", file)), box(8, 4, 4, 16));
  EXPECT_FALSE(render(bar("")) == render(box(8, 4, 4, 16)));
}

TEST(SvgFonts, ALinkedFontComesOnlyFromAResourceFolder) {
  const std::string svg = page(bar(
      "@font-face{font-family:Own;src:local(x),url(none.ttf),url(blocks.woff) format('woff')}"));
  const Svg allowed = Svg::parse(svg, "a.svg", {.resource_folders = {TEST_FONTS}});
  EXPECT_THAT(warnings_of(allowed), ElementsAre());
  EXPECT_TRUE(render(allowed) == render(box(8, 4, 4, 16)));
  EXPECT_THAT(warnings_of(Svg::parse(svg)), ElementsAre(HasSubstr("'blocks.woff' is left out")));
}

TEST(SvgFonts, ADamagedFontWarnsOnlyIfItIsUsed) {
  const std::string rest = ";src:url(data:font/woff2,wOF2)}";
  EXPECT_THAT(warnings_of(Svg::parse(page(bar("@font-face{font-family:Own" + rest)))),
              ElementsAre(HasSubstr("its WOFF data is damaged")));
  EXPECT_THAT(warnings_of(Svg::parse(page(bar("@font-face{font-family:Unused" + rest)))),
              ElementsAre());
}

TEST(SvgFonts, DescriptorsChooseAmongTheFacesOfAFamily) {
  const std::string both =
      font_face("Own", "blocks.ttf") + font_face("Own", "variable.ttf", "font-weight:600 900");
  expect_alike(bar(both), box(8, 4, 4, 16));
  expect_alike(bar(both, "font-weight:900"), box(8, 4, 12, 16));
  expect_alike(bar(both, "font-weight:900;font-variation-settings:\"wght\" 650"), box(8, 4, 8, 16));
  expect_alike(bar(font_face("Own", "blocks.ttf", "unicode-range:U+6?,U+70-7A")), bar(""));
}

TEST(SvgFonts, ADescriptorThatIsNotSupportedWarns) {
  EXPECT_THAT(warnings_of(Svg::parse(page(bar(font_face("Own", "blocks.ttf", "size-adjust:50%"))))),
              ElementsAre(HasSubstr("size-adjust in @font-face")));
}

TEST(SvgFonts, SynthesisCanBeTurnedOff) {
  const std::string rule = font_face("Own", "blocks.ttf");
  expect_alike(bar(rule, "font-style:italic"), "<path d='M8 20h4l4-16h-4z'/>");
  expect_alike(bar(rule, "font-style:italic;font-weight:bold;font-synthesis:none"),
               box(8, 4, 4, 16));
}

TEST(SvgFonts, TooManyRulesAreRefused) {
  std::string rules;
  for (int i = 0; i < 1025; ++i) rules += "@font-face{font-family:a}";
  EXPECT_THAT([&] { render(bar(rules)); },
              testing::ThrowsMessage<Error>(HasSubstr("1024 @font-face rules")));
}

}  // namespace
}  // namespace trapeze::test
