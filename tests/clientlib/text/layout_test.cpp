#include "installed.h"
#include "support/process.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <sstream>

namespace trapeze {
namespace {

namespace fs = std::filesystem;
using test::installed;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<Glyph> glyphs_of(const Text& text) {
  std::vector<Glyph> all;
  for (const GlyphRun& run : text.runs())
    all.insert(all.end(), run.glyphs.begin(), run.glyphs.end());
  return all;
}

std::vector<std::string> families_of(const Text& text) {
  std::vector<std::string> families;
  for (const GlyphRun& run : text.runs()) families.push_back(run.typeface.family());
  return families;
}

// As `hb-shape --ned` prints glyphs, with their clusters.
std::string serialized(const Text& text) {
  std::vector<std::string> parts;
  for (const Glyph& glyph : glyphs_of(text)) {
    parts.push_back(fmt::format("{}={}", glyph.index, glyph.cluster));
    if (glyph.position == Point{}) continue;
    parts.back() += fmt::format("@{},{}", glyph.position.x, 0 - glyph.position.y);
  }
  return fmt::format("[{}]\n", fmt::join(parts, "|"));
}

// Noto's em has 1000 units, so at that size positions are whole numbers.
void expect_hb_shape_agrees(const std::string& family, const std::string& string,
                            const TextOptions& options = {}) {
  const Font font = installed(family, 1000);
  const test::Outcome outside = test::run(
      {"hb-shape", "--no-glyph-names", "--no-advances", "--utf8-clusters",
       "--language=" + (options.language.empty() ? "und" : options.language),
       fmt::format("--features={}", fmt::join(options.features, ",")), font.typeface().file()},
      {}, string + "\n");
  EXPECT_EQ(serialized(Text(string, font, options)), outside.output) << string << outside.errors;
}

TEST(Shaping, LatinAgreesWithHbShape) {
  const std::string words = "AVATAR office flight q\u0323\u0307 1/2";
  expect_hb_shape_agrees("Noto Serif", words);
  expect_hb_shape_agrees("Noto Serif", words, {.features = {"-liga", "-kern", "smcp", "frac"}});
  expect_hb_shape_agrees("Noto Serif", "бгдпт", {.language = "sr"});
  EXPECT_EQ(glyphs_of(Text("ffi", installed("Noto Serif"))).size(), 1);
}

TEST(Shaping, ArabicAgreesWithHbShape) {
  expect_hb_shape_agrees("Noto Naskh Arabic", "السَّلَامُ عَلَيْكُمْ لا إله");
}

TEST(Shaping, DevanagariAgreesWithHbShape) {
  expect_hb_shape_agrees("Noto Sans Devanagari", "हिन्दी क्षत्रिय र्कि श्री क्\u200Dष");
}

TEST(Shaping, MixedDirectionsAreInTheOrderOfFribidi) {
  const std::pair<Direction, const char*> directions[] = {{Direction::automatic, "--wltr"},
                                                          {Direction::left_to_right, "--ltr"},
                                                          {Direction::right_to_left, "--rtl"}};
  for (const std::string string : {"one אבג 123 דהו two", "אבג (one two) 4.5% דה!",
                                   "ab [עם (cd) זה] ١٢٣ مرحبا ef.", "12 - 34"}) {
    std::vector<std::uint32_t> starts;
    for (std::uint32_t i = 0; i < string.size(); ++i) {
      if ((string[i] & 0xC0) != 0x80) starts.push_back(i);
    }
    for (const auto& [direction, flag] : directions) {
      std::istringstream order(
          test::run({"fribidi", "--novisual", "--vtol", flag}, {}, string + "\n").output);
      std::vector<std::uint32_t> expected;
      for (std::size_t character = 0; order >> character;) expected.push_back(starts.at(character));
      std::vector<std::uint32_t> actual;
      for (const Glyph& glyph : glyphs_of(Text(string, installed("DejaVu Sans"), {direction}))) {
        actual.push_back(glyph.cluster);
      }
      EXPECT_EQ(actual, expected) << string << ' ' << flag;
    }
  }
}

TEST(Layout, EachLineStartsOneLineHeightLower) {
  const Font font = installed("DejaVu Sans");
  const Text text("a\r\n\nlong\nb", font);
  EXPECT_EQ(glyphs_of(text).back().position, (Point{0, 3 * font.metrics().line_height}));
  EXPECT_EQ(text.advance(), Text("long", font).advance());
  for (const Glyph& glyph : glyphs_of(text)) EXPECT_NE(glyph.index, 0);
}

TEST(Layout, SpansAreOrderedTogetherAndJoinAcrossSizes) {
  const Font font = installed("DejaVu Sans");
  const Text spans(std::array{TextSpan{"سل", font}, TextSpan{"يم", font.with_size(32)}});
  const auto identities = [](const Text& text) {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> all;
    for (const Glyph& glyph : glyphs_of(text)) all.emplace_back(glyph.index, glyph.cluster);
    return all;
  };
  EXPECT_EQ(identities(spans), identities(Text("سليم", font)));
  EXPECT_EQ(spans.runs().front().size, 32);
}

TEST(Layout, SpacingGoesBetweenClustersThatDoNotJoin) {
  const Font font = installed("DejaVu Sans");
  EXPECT_EQ(Text("fi q\u0301", font, {.letter_spacing = 2, .word_spacing = 10}).advance(),
            Text("fi q\u0301", font, {.features = {"-liga"}}).advance() + 3 * 2 + 10);
  EXPECT_EQ(Text("سلام", font, {.letter_spacing = 2}).advance(), Text("سلام", font).advance());
}

TEST(Layout, AColumnRunsDownWithLettersSidewaysAndSymbolsUpright) {
  const Font font = installed("DejaVu Sans");
  const Text column("nn★", font, {.writing = Writing::vertical});
  ASSERT_EQ(column.runs().size(), 2);
  EXPECT_EQ(column.runs()[0].glyph_transform, Transform::rotation(90));
  EXPECT_EQ(column.runs()[0].glyphs[1].position.y, Text("n", font).advance());
  EXPECT_EQ(column.runs()[1].glyph_transform, Transform{});
  EXPECT_NEAR(column.runs()[1].glyphs[0].position.x, -Text("★", font).advance() / 2, 0.01);
}

TEST(Layout, AnEndlessPileOfMarksIsShapedInPieces) {
  std::string pile = "q";
  for (int i = 0; i < 639; ++i) pile += "\u0301";
  EXPECT_EQ(Text(pile, installed("DejaVu Sans")).runs().size(), 640 / 64);
}

TEST(Fonts, EveryLetterOfAPostScriptFontHasAnOutline) {
  const Font font = installed("Z003");
  for (char letter = 'a'; letter <= 'z'; ++letter) {
    EXPECT_FALSE(Text(std::string(1, letter), font).path().empty()) << letter;
  }
}

TEST(Layout, MetricsDescribeTheOutlines) {
  const Font font = installed("Noto Sans", 1000);
  EXPECT_NEAR(Text("H", font).bounds().y, -font.metrics().cap_height, 1e-9);
  EXPECT_NEAR(Text("x", font).bounds().y, -font.metrics().x_height, 1e-9);
  const Text turned("Quay", font, {.glyph_transform = Transform::rotation(30)});
  EXPECT_NEAR(turned.bounds().width, turned.path().bounds().width, 1e-9);
  EXPECT_NEAR(turned.bounds().bottom(), turned.path().bounds().bottom(), 1e-9);
  EXPECT_EQ(serialized(turned), serialized(Text("Quay", font)));
}

TEST(Layout, EachByteThatIsNotUtf8IsAReplacementCharacter) {
  const Font font = installed("DejaVu Sans");
  EXPECT_EQ(Text("a\xFFz\xC0\xAF\xE2", font).path(),
            Text("a\uFFFDz\uFFFD\uFFFD\uFFFD", font).path());
}

TEST(Layout, BadNumbersAndFeaturesAreErrors) {
  for (const double size : {-1.0, std::nan(""), HUGE_VAL}) {
    EXPECT_THAT([&] { Font("serif", size); }, ThrowsMessage<Error>(HasSubstr("size")));
  }
  EXPECT_THAT([] { Font("serif", 9, {.weight = 0}); }, ThrowsMessage<Error>(HasSubstr("weight")));
  const Font font = installed("DejaVu Sans");
  EXPECT_THAT([&] { Text("a", font, {.features = {"small caps"}}); },
              ThrowsMessage<Error>(HasSubstr("small caps")));
  EXPECT_THAT([&] { Text("a", font, {.glyph_transform = {std::nan("")}}); },
              ThrowsMessage<Error>(HasSubstr("finite")));
}

TEST(Fonts, TheStylePicksAMemberOfTheFamily) {
  const auto file = [](const FontStyle& style) {
    return installed("DejaVu Serif", 9, style).typeface().file().filename();
  };
  EXPECT_EQ(file({}), "DejaVuSerif.ttf");
  EXPECT_EQ(file({.weight = 510}), "DejaVuSerif-Bold.ttf") << "past medium, CSS looks up first";
  EXPECT_EQ(file({.weight = 800}), "DejaVuSerif-Bold.ttf");
  EXPECT_EQ(installed("Noto Sans", 9, {700, Slant::italic}).typeface().file().filename(),
            "NotoSans-BoldItalic.ttf");
}

TEST(Fonts, EmojiSequencesAreOneGlyphInColor) {
  const Font font = installed("DejaVu Sans");
  for (const char* emoji : {"😀", "👩\u200D👩\u200D👧", "👍🏽", "🇯🇵", "❤\uFE0F", "1\uFE0F\u20E3"}) {
    const Text text(emoji, font);
    EXPECT_THAT(families_of(text), ElementsAre("Noto Color Emoji")) << emoji;
    EXPECT_EQ(std::ranges::count_if(glyphs_of(text), &Glyph::advance), 1) << emoji;
  }
  EXPECT_THAT(families_of(Text("1❤😀\uFE0E", font)), ElementsAre("DejaVu Sans"));
}

class FontFolder : public testing::Test {
 protected:
  fs::path add(const std::string& family) const {
    const fs::path file = installed(family).typeface().file();
    fs::copy(file, folder.path());
    return folder / file.filename();
  }
  FontSet set(std::map<std::string, std::string> aliases = {}) const {
    return FontSet({{folder.path()}, false, std::move(aliases)});
  }

  test::TemporaryFolder folder;
};

TEST(SystemFonts, AMissingFamilyGetsTheLikenessThatFontconfigPicks) {
  for (const char* family : {"Courier New", "Times New Roman"}) {
    EXPECT_EQ(Font(family, 9).typeface().family(),
              test::run({"fc-match", "-f", "%{family[0]}", family}).output);
  }
}

TEST_F(FontFolder, MissingFamiliesGiveWayToTheNextAndThenToTheDefault) {
  for (const char* family : {"DejaVu Sans", "Noto Sans", "Noto Serif"}) add(family);
  const FontSet fonts = set({{"default", "Noto Sans"}, {"cursive", "Noto Serif"}});
  const auto chosen = [&](const char* list) {
    return Font(list, 9, {}, fonts).typeface().family();
  };
  EXPECT_EQ(chosen("Nowhere, 'dejavu sans', Noto Serif"), "DejaVu Sans");
  EXPECT_EQ(chosen("Cursive, DejaVu Sans"), "Noto Serif");
  EXPECT_EQ(chosen("DejaVu Serif"), "Noto Sans");
}

TEST_F(FontFolder, AnotherFontStandsInForACharacterAndElseItIsGlyphZero) {
  add("Noto Sans");
  add("Noto Naskh Arabic");
  const Text text("aسلام中", Font("Noto Sans", 9, {}, set()));
  EXPECT_THAT(families_of(text), ElementsAre("Noto Sans", "Noto Naskh Arabic", "Noto Sans"));
  EXPECT_EQ(glyphs_of(text).back().index, 0);
}

TEST_F(FontFolder, NoFontAtAllIsAnErrorOnlyOnceOneIsWanted) {
  const FontSet empty = set();
  const FontSet absent({{folder / "absent"}});
  EXPECT_THAT([&] { Font("serif", 9, {}, empty); },
              ThrowsMessage<Error>(HasSubstr("no usable font")));
  EXPECT_THAT([&] { Font("serif", 9, {}, absent); }, ThrowsMessage<Error>(HasSubstr("absent")));
}

TEST_F(FontFolder, ADamagedFileIsPassedOver) {
  add("DejaVu Sans");
  const fs::path damaged = add("Noto Sans");
  const FontSet listed_when_whole = set();
  EXPECT_EQ(Font("DejaVu Sans", 9, {}, listed_when_whole).typeface().family(), "DejaVu Sans");
  fs::resize_file(damaged, 300);
  for (const FontSet& fonts : {listed_when_whole, set()}) {
    EXPECT_EQ(Font("Noto Sans", 9, {}, fonts).typeface().family(), "DejaVu Sans");
  }
  EXPECT_THAT([&] { Typeface{damaged}; }, ThrowsMessage<Error>(HasSubstr(damaged.string())));
}

}  // namespace
}  // namespace trapeze
