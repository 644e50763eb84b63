#include "boundaries.h"

#include "clusters.h"

#include <linebreak.h>
#include <wordbreak.h>

#include <algorithm>
#include <mutex>

namespace trapeze::text {
namespace {

Grapheme::Kind kind_of_grapheme(std::u32string_view codes) {
  using enum Grapheme::Kind;
  const auto is_among = [&](std::u32string_view set) { return set.find(codes[0]) != set.npos; };
  if (is_among(U"\n\r\x85\u2029")) return paragraph_break;
  if (is_among(U"\v\f\u2028")) return line_break;
  if (codes == U"\t") return tab;
  const bool is_space =
      is_among(U" \u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200A\u205F\u3000");
  return is_space && codes.size() == 1 ? space : other;
}

/// The one character that libunibreak sees of a grapheme, so that it cannot break inside one.
utf32_t stand_in_for(std::u32string_view codes) {
  // Emoji break as ideographs do, which the tables of older releases do not know.
  constexpr char32_t kIdeograph = 0x4E00;
  if (presentation_of(codes) == Presentation::emoji) return kIdeograph;
  return codes == U"\r\n" ? '\n' : codes.front();
}

/// Browsers depart from Unicode's rules around ASCII punctuation, so that a path or an address
/// stays in one piece and moves down whole.
bool may_break(char32_t before, char32_t after, bool by_unicode) {
  const auto is_among = [](char32_t code, std::u32string_view set) {
    return set.find(code) != set.npos;
  };
  if (before == ' ' && is_among(after, U"/.")) return true;
  return by_unicode && !(is_among(before, U"/|!}") && after > ' ' && after <= '~');
}

}  // namespace

Boundaries::Boundaries(const Characters& characters) {
  const std::u32string_view all = characters.codes;
  std::vector<utf32_t> stand_ins;
  std::uint32_t start = 0;
  while (start < all.size()) {
    const std::u32string_view codes = first_grapheme(all.substr(start));
    graphemes.push_back({start, characters.offsets[start], kind_of_grapheme(codes)});
    stand_ins.push_back(stand_in_for(codes));
    start += static_cast<std::uint32_t>(codes.size());
  }
  graphemes.push_back({start, characters.offsets.back(), Grapheme::Kind::paragraph_break});
  if (all.empty()) return;

  static std::once_flag initialized;
  std::call_once(initialized, [] {
    init_linebreak();
    init_wordbreak();
  });
  const std::size_t count = stand_ins.size();
  const char* language = characters.spans.front().options.language.c_str();
  std::vector<char> after(count);
  set_linebreaks_utf32(stand_ins.data(), count, language, after.data());
  for (std::size_t i = 1; i < count; ++i)
    graphemes[i].may_start_line =
        may_break(stand_ins[i - 1], stand_ins[i], after[i - 1] == LINEBREAK_ALLOWBREAK);

  set_wordbreaks_utf32(stand_ins.data(), count, language, after.data());
  for (std::size_t i = 0; i < count; ++i) {
    if (graphemes[i].kind != Grapheme::Kind::other) continue;
    const std::size_t offset = graphemes[i].offset;
    if (words.empty() || words.back().end != offset || after[i - 1] == WORDBREAK_BREAK)
      words.push_back({offset});
    words.back().end = graphemes[i + 1].offset;
  }
}

std::size_t Boundaries::grapheme_at(std::size_t offset) const {
  return std::ranges::upper_bound(graphemes, offset, {}, &Grapheme::offset) - graphemes.begin() - 1;
}

}  // namespace trapeze::text
