// Fonts from bytes, and fonts that are fitted to a style. `make_fonts.py` has their measures.

#include <trapeze/paragraph.h>
#include <trapeze/trapeze.h>

#include "installed.h"
#include "support/temporary_folder.h"

#include <gmock/gmock.h>

namespace trapeze {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

std::string font_bytes(const std::string& name) {
  return test::read_file(TEST_FONTS "/" + name);
}

Typeface decoded(const std::string& bytes) {
  return Typeface::decode(std::as_bytes(std::span(bytes)));
}

/// At this size a pixel is a unit of the font.
Font made(const std::string& file, const FontStyle& style = {}) {
  return {"Own", 1000, style, FontSet().with({{"Own", decoded(font_bytes(file))}})};
}

void expect_near(const Rect& actual, const Rect& expected) {
  EXPECT_NEAR(actual.x, expected.x, 1);
  EXPECT_NEAR(actual.y, expected.y, 1);
  EXPECT_NEAR(actual.width, expected.width, 1);
  EXPECT_NEAR(actual.height, expected.height, 1);
}

TEST(DecodedFonts, EachWrappingHoldsTheSameFont) {
  for (const char* file : {"blocks.ttf", "blocks.woff", "blocks.woff2"}) {
    const Text text("a I", made(file));
    EXPECT_EQ(text.runs()[0].typeface.family(), "Blocks");
    EXPECT_DOUBLE_EQ(text.advance(), 2500);
    expect_near(text.bounds(), {0, -800, 2100, 1000});
  }
}

TEST(DecodedFonts, AWoff2MayHoldMoreThanItsHeaderSays) {
  EXPECT_EQ(decoded(font_bytes("blocks.woff2").replace(18, 2, "\x02\x01")).family(), "Blocks");
}

TEST(DecodedFonts, DamagedAndOversizedOnesNameTheCause) {
  const auto refuses = [](const std::string& bytes, const char* cause) {
    EXPECT_THAT([&] { decoded(bytes); }, ThrowsMessage<Error>(HasSubstr(cause)));
  };
  refuses("", "it is not TrueType, OpenType, WOFF or WOFF2");
  refuses(font_bytes("blocks.ttf").substr(0, 1000), "the file ends too soon");
  for (const char* file : {"blocks.woff", "blocks.woff2"}) {
    refuses(font_bytes(file).substr(0, 200), "its WOFF data is damaged");
    refuses(font_bytes(file).replace(16, 1, "\x7F"), "limit of 64 MiB");
  }
}

TEST(DeclaredFaces, ServeOnlyTheirFamilyTheirCharactersAndTheirSet) {
  const Typeface blocks = decoded(font_bytes("blocks.ttf"));
  const FontSet set =
      FontSet().with({{.family = "Own", .typeface = blocks, .characters = {{'a', 'c'}}}});
  const Text mixed("ad", Font("own, DejaVu Sans", 10, {}, set));
  ASSERT_EQ(mixed.runs().size(), 2U);
  EXPECT_EQ(mixed.runs()[0].typeface, blocks);
  EXPECT_EQ(mixed.runs()[1].typeface.family(), "DejaVu Sans");
  EXPECT_NE(Font("Other", 10, {}, set).typeface(), blocks);
  EXPECT_NE(Font("Own", 10).typeface(), blocks);
}

TEST(FittedFonts, AnAxisFollowsTheWeightUnlessItIsSet) {
  const auto check = [](const Font& font, double share) {
    const Text bar("I", font);
    expect_near(bar.bounds(), {400, -800, 200 + 400 * share, 800});
    EXPECT_NEAR(bar.advance(), 1000 + 500 * share, 1);
  };
  const Font heavy = made("variable.ttf", {.weight = 650});
  check(heavy, 0);
  check(heavy.fitted(), 0.5);
  check(heavy.fitted({.axes = {{"wght", 525}}}), 0.25);
  check(heavy.fitted({.axes = {{"wght", 5000}, {"none", 1}}}), 1);
  EXPECT_THAT(
      [&] {
        (void)heavy.fitted({.axes = {{"weight", 1}}});
      },
      ThrowsMessage<Error>(HasSubstr("'weight' is not the tag of an axis")));
}

TEST(FittedFonts, AMissingBoldIsThickenedAndAMissingItalicSlanted) {
  const Font bold = made("blocks.ttf", {.weight = 700});
  const Font italic = made("blocks.ttf", {.slant = Slant::italic});
  const Rect plain{400, -800, 200, 800};
  expect_near(Text("I", bold.fitted()).bounds(), {382, -818, 236, 836});
  expect_near(Text("I", italic.fitted()).bounds(), {400, -800, 400, 800});
  EXPECT_DOUBLE_EQ(Text("I", bold.fitted()).advance(), 1000);
  for (const Font& font :
       {bold, italic, bold.fitted({.thickens = false}), italic.fitted({.slants = false})})
    expect_near(Text("I", font).bounds(), plain);

  const Font real = test::installed("DejaVu Sans", 16, {.weight = 700});
  EXPECT_EQ(real.fitted().typeface(), real.typeface());
}

TEST(FittedFonts, AnEmojiFontSuppliesNoSpacesOrDigits) {
  test::installed("Noto Color Emoji");
  const Text text("1 2\U0001F600", Font("Noto Color Emoji, DejaVu Sans", 16).fitted());
  ASSERT_EQ(text.runs().size(), 2U);
  EXPECT_EQ(text.runs()[0].typeface.family(), "DejaVu Sans");
  EXPECT_EQ(text.runs()[1].typeface.family(), "Noto Color Emoji");
}

TEST(FittedFonts, TheirOwnSpaceStandsInForANoBreakSpace) {
  EXPECT_DOUBLE_EQ(Text("a\u00A0a", made("blocks.ttf").fitted()).advance(), 2500);
}

TEST(Fallback, AFontThatHasOnlyTheComposedLetterDrawsTheDecomposedOne) {
  const Text text("e\u0301", made("blocks.ttf"));
  ASSERT_EQ(text.runs().size(), 1U);
  EXPECT_EQ(text.runs()[0].typeface.family(), "Blocks");
  EXPECT_EQ(text.runs()[0].glyphs.size(), 1U);
}

TEST(Wrapping, AWordThatIsTooLongMayRunOver) {
  const Font font = made("blocks.ttf").with_size(10);
  EXPECT_EQ(Paragraph("abcdef ab", font, {.width = 30}).lines().size(), 3U);
  const Paragraph whole("abcdef ab", font, {.width = 30, .cuts_words = false});
  ASSERT_EQ(whole.lines().size(), 2U);
  EXPECT_DOUBLE_EQ(whole.lines()[0].box.width, 60);
}

TEST(ColorGlyphs, OneThatHoldsItselfIsBlank) {
  EXPECT_EQ(Text("n", made("colored.ttf")).path().points().size(), 0U);
}

}  // namespace
}  // namespace trapeze
