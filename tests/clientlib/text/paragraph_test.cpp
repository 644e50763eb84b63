#include "installed.h"
#include "support/running_daemon.h"
#include "tools/scripted.h"

#include <trapeze/gl.h>
#include <trapeze/print.h>
#include <trapeze/trapeze.h>

#include <gmock/gmock.h>

#include <cmath>
#include <random>

namespace trapeze {
namespace {

using test::installed;
using testing::ElementsAre;

/// Each character of this is `kCell` wide: 1233 units of an em of 2048.
Font mono() {
  return installed("DejaVu Sans Mono", 16);
}
constexpr double kCell = 16 * 1233 / 2048.0;

Paragraph in_columns(std::string utf8, double columns, ParagraphOptions options = {}) {
  options.width = columns * kCell;
  return {std::move(utf8), mono(), options};
}

std::vector<std::string> lines_of(const Paragraph& paragraph) {
  std::vector<std::string> lines;
  for (const Paragraph::Line& line : paragraph.lines())
    lines.push_back(paragraph.utf8().substr(line.range.begin, line.range.end - line.range.begin));
  return lines;
}

std::vector<std::uint32_t> indices_of(const Text& text) {
  std::vector<std::uint32_t> indices;
  for (const GlyphRun& run : text.runs()) {
    for (const Glyph& glyph : run.glyphs) indices.push_back(glyph.index);
  }
  return indices;
}

TEST(Wrapping, BreaksAfterSpacesAndHyphensAndInsideLongWords) {
  EXPECT_THAT(
      lines_of(in_columns("one two   well-known a\u00A0b abcdefghijklmnop", 7)),
      ElementsAre("one two   ", "well-", "known ", "a\u00A0b ", "abcdefg", "hijklmn", "op"));
  EXPECT_THAT(lines_of(in_columns("ab c", 0)), ElementsAre("a", "b ", "c"));
}

TEST(Wrapping, EachKindOfLineBreakStartsOneLine) {
  EXPECT_THAT(lines_of(in_columns("a\r\nb\rc\n\nd\u2028e\n", 9)),
              ElementsAre("a", "b", "c", "", "d", "e", ""));
}

TEST(Wrapping, JapanesePunctuationStartsNoLine) {
  const Paragraph paragraph("日本語。「文」です", installed("Noto Sans CJK JP", 10), {.width = 30});
  EXPECT_THAT(lines_of(paragraph), ElementsAre("日本", "語。", "「文」", "です"));
}

TEST(Wrapping, ASoftHyphenShowsOnlyAtABreakWhereItFits) {
  const Paragraph broken = in_columns("ab\u00ADcd\u00ADef", 4);
  EXPECT_THAT(lines_of(broken), ElementsAre("ab\u00AD", "cd\u00ADef"));
  EXPECT_EQ(broken.lines()[0].box.width, 3 * kCell);
  EXPECT_EQ(broken.lines()[1].box.width, 4 * kCell);
  EXPECT_EQ(broken.pieces()[1].text.utf8(), "-");
}

TEST(Wrapping, AgreesWithTryingEachWordAsAText) {
  const Font font = installed("Noto Serif", 17);
  const std::string words = "AVATAR To office, a flight of fancy. WAVY Ty fi To Yo V A i i i offer";
  for (double width = 80; width < 300; width += 0.7) {
    std::vector<std::string> expected{""};
    std::istringstream stream(words);
    for (std::string word; stream >> word; expected.back() += word + " ") {
      if (Text(expected.back() + word, font).advance() > width) expected.emplace_back();
    }
    EXPECT_EQ(lines_of(Paragraph(words + " ", font, {.width = width})), expected) << width;
  }
}

TEST(Wrapping, ArabicLettersStayJoinedAcrossABreak) {
  const Font font = installed("DejaVu Sans");
  const Paragraph paragraph("سبعين", font, {.width = 0});
  std::vector<std::uint32_t> indices;
  for (const auto& piece : paragraph.pieces())
    indices.insert(indices.begin(), indices_of(piece.text).at(0));
  EXPECT_EQ(indices, indices_of(Text("سبعين", font)));
}

// Without spaces, a wrapped line keeps the order that its characters have in the unwrapped text.
TEST(Wrapping, LinesAreOrderedAsFribidiOrdersThem) {
  const std::string string = "سب(ab,cd)12,سبع3cd.عبef(س)!gh";
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i < string.size(); ++i) {
    if ((string[i] & 0xC0) != 0x80) starts.push_back(i);
  }
  std::istringstream stream(
      test::run({"fribidi", "--novisual", "--vtol"}, {}, string + "\n").output);
  const std::vector<std::size_t> order{std::istream_iterator<std::size_t>(stream), {}};
  ASSERT_EQ(order.size(), starts.size());
  for (const double columns : {4, 7, 11, 99}) {
    const Paragraph wrapped = in_columns(string, columns);
    for (const Paragraph::Line& line : wrapped.lines()) {
      double x = line.box.x;
      for (const std::size_t character : order) {
        const std::size_t offset = starts[character];
        if (offset < line.range.begin || offset >= line.range.end) continue;
        EXPECT_THAT(wrapped.selection({offset, wrapped.next_grapheme(offset)}),
                    ElementsAre(Rect{x, line.box.y, kCell, line.box.height}));
        x += kCell;
      }
    }
  }
}

TEST(Alignment, SharesTheSpareRoomAndIgnoresHangingSpaces) {
  using enum TextAlign;
  for (const auto& [align, latin, arabic] :
       {std::tuple(start, 0, 4), std::tuple(end, 4, 0), std::tuple(left, 0, 0),
        std::tuple(center, 2, 2), std::tuple(right, 4, 4)}) {
    EXPECT_EQ(in_columns("ab  cdefg", 6, {.align = align}).lines()[0].box.x, latin * kCell);
    EXPECT_EQ(in_columns("سب  سبعين", 6, {.align = align}).lines()[0].box.x, arabic * kCell);
  }
  const Paragraph justified = in_columns("a b c defg h", 7, {.align = justify});
  EXPECT_EQ(justified.caret({2}).x, 3 * kCell);
  EXPECT_EQ(justified.lines()[1].box.width, 6 * kCell);
}

TEST(Alignment, TabStopsCountFromWhereTheLineStarts) {
  EXPECT_EQ(in_columns("ab\tc", 20).caret({3}).x, 8 * kCell);
  EXPECT_EQ(in_columns("ab\t\t", 20, {.tab_width = 50}).caret({4}).x, 100);
  EXPECT_EQ(in_columns("س\tب", 20).caret({3}).x, 12 * kCell);
}

TEST(Ellipsis, EndsTheLastLineOnlyIfTextIsLeftOut) {
  const Paragraph cut = in_columns("one two three four", 7, {.max_lines = 2});
  EXPECT_THAT(lines_of(cut), ElementsAre("one two ", "three"));
  EXPECT_TRUE(cut.is_truncated());
  EXPECT_EQ(cut.pieces().back().text.utf8(), "…");
  EXPECT_EQ(cut.caret({18}), cut.caret({13}));
  EXPECT_FALSE(in_columns("one two\n", 7, {.max_lines = 1}).is_truncated());
  EXPECT_EQ(in_columns("سبعين", 3, {.max_lines = 1}).pieces().front().text.utf8(), "…");
}

TEST(Carets, AnEmptyTextHasOneAsHighAsItsFont) {
  const Paragraph empty = in_columns("", 10, {.align = TextAlign::center});
  EXPECT_EQ(empty.caret({}), (Rect{5 * kCell, 0, 0, mono().metrics().line_height}));
  EXPECT_EQ(empty.position_at({99, 99}), TextPosition{});
  EXPECT_EQ(empty.word_at(0), TextRange{});
}

TEST(Carets, ShareALigatureEvenly) {
  const Paragraph ligature("ffi", installed("Noto Serif"));
  ASSERT_EQ(indices_of(ligature.pieces()[0].text).size(), 1);
  EXPECT_DOUBLE_EQ(ligature.caret({2}).x, ligature.width() * 2 / 3);
}

TEST(Carets, AffinityChoosesASideOfAWrapOrAChangeOfDirection) {
  const Paragraph wrapped = in_columns("abc     def", 4);
  EXPECT_EQ(wrapped.line_of({8}), 1);
  EXPECT_EQ(wrapped.caret({8, Affinity::upstream}).x, 4 * kCell);
  EXPECT_EQ(wrapped.position_at({999, 0}), (TextPosition{8, Affinity::upstream}));
  const Paragraph mixed = in_columns("abسبع", 9);
  EXPECT_EQ(mixed.caret({2, Affinity::upstream}).x, 2 * kCell);
  EXPECT_EQ(mixed.caret({2}).x, 5 * kCell);
  EXPECT_EQ(mixed.selection({4, 1}).size(), 2);
}

TEST(Boundaries, GraphemesAreWhatAReaderTakesForOneCharacter) {
  const std::vector<std::string> graphemes{"e\u0323\u0301",
                                           "👩🏽‍🚀",
                                           "🇯🇵",
                                           "🇫🇷",
                                           "\r\n",
                                           "\u0301",
                                           "\u1112\u1161\u11AB",
                                           "한",
                                           "क्षि",
                                           "น้ำ",
                                           "\xFF",
                                           "\xC3",
                                           "1\uFE0F\u20E3"};
  std::string all;
  for (const std::string& grapheme : graphemes) all += grapheme;
  const Paragraph paragraph(all, mono());
  std::size_t offset = 0;
  for (const std::string& grapheme : graphemes) {
    EXPECT_EQ(paragraph.next_grapheme(offset), offset + grapheme.size()) << grapheme;
    EXPECT_EQ(paragraph.previous_grapheme(offset + grapheme.size()), offset) << grapheme;
    offset += grapheme.size();
  }
}

TEST(Boundaries, WordsHoldApostrophesAndDecimalPoints) {
  const Paragraph paragraph("can't  pay 3.50, ok ", mono());
  EXPECT_EQ(paragraph.next_word(0), 5);
  EXPECT_EQ(paragraph.next_word(5), 10);
  EXPECT_EQ(paragraph.previous_word(7), 0);
  EXPECT_EQ(paragraph.word_at(12), (TextRange{11, 15}));
  EXPECT_EQ(paragraph.word_at(6), (TextRange{5, 7}));
  EXPECT_EQ(paragraph.next_word(19), 20);
}

TEST(Carets, InAnyTextStepsVisitEveryStopAndHitsFindEachCaret) {
  const std::vector<std::string> parts{"a",
                                       "ffi",
                                       " ",
                                       "  ",
                                       "\t",
                                       "لا",
                                       "سَب",
                                       "אב",
                                       "12",
                                       "(",
                                       ")",
                                       "日本",
                                       "\u0301",
                                       "\u00AD",
                                       "\u200D",
                                       "\u202E",
                                       "\u2067",
                                       "\u2069",
                                       "👩🏽‍🚀",
                                       "\r\n",
                                       "\u2028",
                                       "\xFF",
                                       "\u0600",
                                       "क्षि",
                                       "\u1112\u1161"};
  std::mt19937 random(1);
  for (int trial = 0; trial < 400; ++trial) {
    std::vector<ParagraphSpan> spans(2, {"", installed("DejaVu Sans")});
    for (int i = 0; i < 16; ++i) spans[i / 8].utf8 += parts[random() % parts.size()];
    const bool is_rtl = trial % 2 == 0;
    spans[0].options.direction = is_rtl ? Direction::right_to_left : Direction::left_to_right;
    const Paragraph text(spans, {.width = 1.0 * (trial % 150), .align = TextAlign(trial / 2 % 6)});
    SCOPED_TRACE(testing::PrintToString(text.utf8()));

    std::size_t stops = text.lines().size();
    for (const Paragraph::Line& line : text.lines()) {
      for (std::size_t at = line.range.begin; at < line.range.end; at = text.next_grapheme(at))
        ++stops;
    }
    TextPosition at = text.position_at({is_rtl ? 1e9 : -1e9, 0});
    for (; stops > 0; --stops) {
      const Rect caret = text.caret(at);
      ASSERT_NEAR(text.caret(text.position_at({caret.x, caret.y + 1})).x, caret.x, 1e-9);
      const TextPosition next = is_rtl ? text.left_of(at) : text.right_of(at);
      ASSERT_EQ(next == at, stops == 1);
      if (next != at) {
        ASSERT_EQ(text.caret(is_rtl ? text.right_of(next) : text.left_of(next)), caret);
      }
      at = next;
    }
  }
}

TEST(Paragraphs, BadInputIsRefused) {
  EXPECT_THROW(in_columns("a", NAN), Error);
  EXPECT_THROW(in_columns("a", -1), Error);
  EXPECT_THROW(in_columns("a", 1, {.line_spacing = INFINITY}), Error);
  EXPECT_THROW(in_columns("a", 1, {.ellipsis = std::string(257, '.')}), Error);
  EXPECT_THROW(Paragraph("a", mono(), {}, {.writing = Writing::vertical}), Error);
  EXPECT_THROW(Paragraph(std::span<const ParagraphSpan>{}), Error);
  EXPECT_THROW(in_columns("a", 1).caret({2}), Error);
  EXPECT_THROW(in_columns("a", 1).position_at({NAN, 0}), Error);
}

TEST(Paragraphs, TooManyLinesAreRefused) {
  EXPECT_THAT([] { in_columns(std::string(1 << 20, '\n'), 1); },
              testing::Throws<Error>(testing::Property(&Error::kind, ErrorKind::quota)));
}

Image drawn_on(const std::shared_ptr<Device>& device, Hinting hinting) {
  const Font font = installed("DejaVu Sans", 13);
  const std::array spans{ParagraphSpan{"Some text ", font},
                         ParagraphSpan{"سلام 🎪 wraps", font.with_size(20), Color::rgb(0xC92A2A)}};
  Canvas canvas(Surface(device, {100, 100}));
  canvas.clear(Color::rgb(0xFFF4E6));
  canvas.set_hinting(hinting);
  canvas.fill_paragraph(Paragraph(spans, {.width = 90}), {4, 4});
  canvas.draw_image(canvas.target(), {4, 4, 20, 16}, {50, 70, 45, 28});
  return canvas.target().read();
}

TEST(Paragraphs, HaveTheSameBytesOnEveryDevice) {
  const test::RunningDaemon daemon;
  for (const Hinting hinting : {Hinting::none, Hinting::light}) {
    const Image expected = drawn_on(memory_device(), hinting);
    EXPECT_TRUE(drawn_on(connect(daemon.address()), hinting) == expected);
    EXPECT_TRUE(drawn_on(gl_device(), hinting) == expected);
  }
  Document document;
  EXPECT_TRUE(drawn_on(document.add_page(9, 9).device(), Hinting::none) ==
              drawn_on(memory_device(), Hinting::none));
}

TEST(Paragraphs, AreOneShapeToAnOperator) {
  const Paragraph lines("ab\ncd", mono());
  for (const char* op : {"over", "in", "src"}) {
    expect_calls(std::string("font 'DejaVu Sans Mono' 16\nclear red\noperator ") + op +
                     "\ntext 1 " + std::to_string(lines.lines()[0].baseline) + " 'ab\\ncd'",
                 [&](Canvas& canvas) {
                   canvas.clear(Color::rgb(0xFF0000));
                   canvas.set_operator(std::ranges::find(operators(), op, &OperatorInfo::name)->op);
                   canvas.fill_paragraph(lines, {1, 0});
                 });
  }
}

TEST(Paragraphs, ScriptsDrawAndAskAsCallsDo) {
  expect_calls(
      "font 'DejaVu Sans Mono' 16\nhinting light\nparagraph-width 30\nparagraph-align right\n"
      "color red\nspan 'a '\ncolor black\nparagraph 1 2 bcd",
      [](Canvas& canvas) {
        const std::array spans{ParagraphSpan{"a ", mono(), Color::rgb(0xFF0000)},
                               ParagraphSpan{"bcd", mono()}};
        canvas.set_hinting(Hinting::light);
        canvas.fill_paragraph(Paragraph(spans, {30, TextAlign::right}), {1, 2});
      });
  std::string printed;
  run("surface s 9 9\nfont 'DejaVu Sans Mono' 2048\nparagraph-width 4000\n"
      "layout-paragraph 10 0 ab cd\nparagraph-metrics\nparagraph-caret 4\nparagraph-hit 9999 0\n"
      "paragraph-step right 3 upstream\nparagraph-selection 0 1\npath-point 7 M0,0 h3 v9",
      &printed);
  EXPECT_EQ(printed,
            "width 2466 height 4768 lines 2 truncated no\n1243 2384 0 2384\n3 upstream\n3\n"
            "10 0 1233 2384\npoint 3 4 tangent 0 1\n");
}

}  // namespace
}  // namespace trapeze
