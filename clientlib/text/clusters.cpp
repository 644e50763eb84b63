#include "clusters.h"

#include <trapeze/text.h>

#include <hb.h>

#include <algorithm>
#include <span>

namespace trapeze::text {
namespace {

struct Range {
  char32_t first;
  char32_t last;

  constexpr bool holds(char32_t c) const { return first <= c && c <= last; }
};

constexpr char32_t kNonJoiner = 0x200C;
constexpr char32_t kJoiner = 0x200D;
constexpr char32_t kAsText = 0xFE0E;
constexpr char32_t kAsEmoji = 0xFE0F;
constexpr Range kFlagLetters{0x1F1E6, 0x1F1FF};
constexpr Range kSkinTones{0x1F3FB, 0x1F3FF};
constexpr Range kTags{0xE0020, 0xE007F};

constexpr Range kIgnorable[] = {
    {0xAD, 0xAD},     {0x34F, 0x34F},   {0x61C, 0x61C},   {0x180B, 0x180F}, {0x200B, 0x200F},
    {0x202A, 0x202E}, {0x2060, 0x206F}, {0xFE00, 0xFE0F}, {0xFEFF, 0xFEFF}, {0xE0000, 0xE0FFF}};

// Unicode's Emoji_Presentation, but with the blocks of pictographs taken whole.
constexpr Range kEmoji[] = {
    {0x231A, 0x231B},   {0x23E9, 0x23EC},   {0x23F0, 0x23F0},   {0x23F3, 0x23F3},
    {0x25FD, 0x25FE},   {0x2614, 0x2615},   {0x2648, 0x2653},   {0x267F, 0x267F},
    {0x2693, 0x2693},   {0x26A1, 0x26A1},   {0x26AA, 0x26AB},   {0x26BD, 0x26BE},
    {0x26C4, 0x26C5},   {0x26CE, 0x26CE},   {0x26D4, 0x26D4},   {0x26EA, 0x26EA},
    {0x26F2, 0x26F3},   {0x26F5, 0x26F5},   {0x26FA, 0x26FA},   {0x26FD, 0x26FD},
    {0x2705, 0x2705},   {0x270A, 0x270B},   {0x2728, 0x2728},   {0x274C, 0x274C},
    {0x274E, 0x274E},   {0x2753, 0x2755},   {0x2757, 0x2757},   {0x2795, 0x2797},
    {0x27B0, 0x27B0},   {0x27BF, 0x27BF},   {0x2B1B, 0x2B1C},   {0x2B50, 0x2B50},
    {0x2B55, 0x2B55},   {0x1F004, 0x1F004}, {0x1F0CF, 0x1F0CF}, {0x1F18E, 0x1F18E},
    {0x1F191, 0x1F19A}, {0x1F1E6, 0x1FAFF}};

// Unicode's Vertical_Orientation other than R, with blocks taken whole. Brackets and dashes are
// among them, since fonts have turned forms for those.
constexpr Range kUpright[] = {
    {0xA7, 0xA7},       {0xA9, 0xA9},       {0xAE, 0xAE},       {0xB1, 0xB1},
    {0xBC, 0xBE},       {0xD7, 0xD7},       {0xF7, 0xF7},       {0x1100, 0x11FF},
    {0x1401, 0x167F},   {0x18B0, 0x18FF},   {0x2016, 0x2016},   {0x2020, 0x2021},
    {0x2030, 0x2031},   {0x203B, 0x203C},   {0x2047, 0x2049},   {0x2100, 0x218F},
    {0x2460, 0x24FF},   {0x25A0, 0x2767},   {0x2776, 0x2793},   {0x2B12, 0x2B2F},
    {0x2B50, 0x2B59},   {0x2E80, 0xA4CF},   {0xA960, 0xA97F},   {0xAC00, 0xD7FF},
    {0xE000, 0xFAFF},   {0xFE10, 0xFE1F},   {0xFE30, 0xFE6F},   {0xFF01, 0xFF60},
    {0xFFE0, 0xFFE7},   {0x13000, 0x1467F}, {0x16FE0, 0x1B2FF}, {0x1D000, 0x1D1FF},
    {0x1F000, 0x1F7FF}, {0x1F900, 0x1FAFF}, {0x20000, 0x3FFFD}};

constexpr std::u32string_view kWordSeparators =
    U" \u00A0\u1361\U00010100\U00010101\U0001039F\U0001091F";

bool is_in(std::span<const Range> sorted, char32_t c) {
  const auto range = std::ranges::lower_bound(sorted, c, {}, &Range::last);
  return range != sorted.end() && range->holds(c);
}

hb_unicode_general_category_t category(char32_t c) {
  return hb_unicode_general_category(hb_unicode_funcs_get_default(), c);
}

bool continues(char32_t previous, char32_t c) {
  switch (category(c)) {
    case HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK:
    case HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK:
    case HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK:
      return true;
    case HB_UNICODE_GENERAL_CATEGORY_OTHER_SYMBOL:
    case HB_UNICODE_GENERAL_CATEGORY_MATH_SYMBOL:
    case HB_UNICODE_GENERAL_CATEGORY_UNASSIGNED:  // Emoji that are newer than HarfBuzz.
      return previous == kJoiner;
    default:
      return c == kJoiner || c == kNonJoiner || kSkinTones.holds(c) || kTags.holds(c);
  }
}

bool stands_alone(char32_t c) {
  return category(c) == HB_UNICODE_GENERAL_CATEGORY_CONTROL || c == U'\u2028' || c == U'\u2029' ||
         (category(c) == HB_UNICODE_GENERAL_CATEGORY_FORMAT && is_ignorable(c) && !continues(0, c));
}

/// Korean syllables are leading consonants, then vowels, then trailing consonants.
bool continues_syllable(char32_t previous, char32_t c) {
  constexpr Range kLeading[] = {{0x1100, 0x115F}, {0xA960, 0xA97C}};
  constexpr Range kVowels[] = {{0x1160, 0x11A7}, {0xD7B0, 0xD7C6}};
  constexpr Range kTrailing[] = {{0x11A8, 0x11FF}, {0xD7CB, 0xD7FB}};
  constexpr Range kComposed{0xAC00, 0xD7A3};
  constexpr int kEndings = 28;  // Of each composed consonant and vowel. The first is none.
  if (is_in(kLeading, previous))
    return is_in(kLeading, c) || is_in(kVowels, c) || kComposed.holds(c);
  const bool is_composed = kComposed.holds(previous);
  if (is_in(kVowels, previous) || (is_composed && (previous - kComposed.first) % kEndings == 0))
    return is_in(kVowels, c) || is_in(kTrailing, c);
  return (is_composed || is_in(kTrailing, previous)) && is_in(kTrailing, c);
}

/// Whether the cluster that starts with `c` belongs to the grapheme so far.
bool continues_grapheme(std::u32string_view grapheme, char32_t c) {
  constexpr std::u32string_view kPrefixes =
      U"\u0600\u0601\u0602\u0603\u0604\u0605\u06DD\u070F\u08E2\u0D4E";
  constexpr std::u32string_view kLettersAsMarks = U"\u0E33\u0EB3\uFF9E\uFF9F";
  constexpr std::u32string_view kViramas = U"\u094D\u09CD\u0ACD\u0B4D\u0C4D\u0D4D";
  const char32_t previous = grapheme.back();
  if (std::max(previous, c) < kPrefixes.front() || stands_alone(c)) return false;
  // A virama makes a conjunct with a letter of its own script, which has a block of 128.
  const char32_t link = previous == kJoiner && grapheme.size() > 1 ? grapheme.end()[-2] : previous;
  const bool is_conjunct = kViramas.find(link) != kViramas.npos && link / 128 == c / 128 &&
                           category(c) == HB_UNICODE_GENERAL_CATEGORY_OTHER_LETTER;
  return is_conjunct || kPrefixes.find(previous) != kPrefixes.npos ||
         kLettersAsMarks.find(c) != kLettersAsMarks.npos || continues_syllable(previous, c);
}

}  // namespace

std::u32string_view first_cluster(std::u32string_view characters) {
  const bool is_flag = characters.size() >= 2 && kFlagLetters.holds(characters[0]) &&
                       kFlagLetters.holds(characters[1]);
  std::size_t end = is_flag ? 2 : 1;
  while (end < std::min(characters.size(), kLongestCluster) &&
         continues(characters[end - 1], characters[end]))
    ++end;
  return characters.substr(0, end);
}

std::u32string_view first_grapheme(std::u32string_view characters) {
  if (stands_alone(characters.front()))
    return characters.substr(0, characters.starts_with(U"\r\n") ? 2 : 1);
  std::size_t end = 0;
  do {
    end += first_cluster(characters.substr(end)).size();
  } while (end < std::min(characters.size(), kLongestCluster) &&
           continues_grapheme(characters.substr(0, end), characters[end]));
  return characters.substr(0, end);
}

Presentation presentation_of(std::u32string_view cluster) {
  if (cluster.find(kAsText) != cluster.npos) return Presentation::text;
  const auto is_emoji = [](char32_t c) { return c == kAsEmoji || is_in(kEmoji, c); };
  return std::ranges::any_of(cluster, is_emoji) ? Presentation::emoji : Presentation::any;
}

bool is_ignorable(char32_t character) {
  return is_in(kIgnorable, character);
}

bool stands_upright(char32_t character) {
  return is_in(kUpright, character);
}

bool separates_words(char32_t character) {
  return kWordSeparators.find(character) != kWordSeparators.npos;
}

}  // namespace trapeze::text

bool trapeze::continues_cluster(char32_t previous, char32_t character) {
  return text::continues(previous, character);
}
