#include "itemize.h"

#include <fribidi.h>

#include <algorithm>

namespace trapeze::text {
namespace {

std::vector<FriBidiLevel> embedding_levels(std::u32string_view line, Direction direction) {
  const std::vector<FriBidiChar> characters(line.begin(), line.end());
  const auto length = static_cast<FriBidiStrIndex>(line.size());
  std::vector<FriBidiCharType> types(length);
  std::vector<FriBidiBracketType> brackets(length);
  std::vector<FriBidiLevel> levels(length);
  FriBidiParType base = direction == Direction::left_to_right   ? FRIBIDI_PAR_LTR
                        : direction == Direction::right_to_left ? FRIBIDI_PAR_RTL
                                                                : FRIBIDI_PAR_ON;
  fribidi_get_bidi_types(characters.data(), length, types.data());
  fribidi_get_bracket_types(characters.data(), length, types.data(), brackets.data());
  if (fribidi_get_par_embedding_levels_ex(types.data(), brackets.data(), length, &base,
                                          levels.data()) == 0) {
    throw std::bad_alloc();
  }
  return levels;
}

/// The script of the first character that has one of its own, as spaces and digits do not.
std::optional<hb_script_t> first_script(std::u32string_view characters) {
  for (const char32_t c : characters) {
    const hb_script_t script = hb_unicode_script(hb_unicode_funcs_get_default(), c);
    if (script != HB_SCRIPT_COMMON && script != HB_SCRIPT_INHERITED &&
        script != HB_SCRIPT_UNKNOWN) {
      return script;
    }
  }
  return std::nullopt;
}

// Rule L2 of the bidirectional algorithm: from the highest level down, reverse each stretch of
// items at that level or above.
void reorder(std::vector<Item>& items) {
  for (int level = std::ranges::max(items, {}, &Item::level).level; level > 0; --level) {
    const auto is_inside = [level](const Item& item) { return item.level >= level; };
    for (auto end = items.begin(); end != items.end();) {
      const auto begin = std::find_if(end, items.end(), is_inside);
      end = std::find_if_not(begin, items.end(), is_inside);
      std::reverse(begin, end);
    }
  }
}

}  // namespace

std::vector<Item> itemize(std::u32string_view line, Direction direction, const FaceChain& fonts) {
  if (line.empty()) return {};
  const std::vector<FriBidiLevel> levels = embedding_levels(line, direction);
  std::vector<Item> items;
  hb_script_t script = first_script(line).value_or(HB_SCRIPT_COMMON);
  const Typeface* typeface = &fonts.first();
  for (std::size_t start = 0; start < line.size();) {
    const std::u32string_view cluster = first_cluster(line.substr(start));
    script = first_script(cluster).value_or(script);
    // What is invisible keeps the font before it, so as not to cut a word in two.
    if (!std::ranges::all_of(cluster, is_ignorable)) typeface = &fonts.choose(cluster);
    if (items.empty() || items.back().level != levels[start] || items.back().script != script ||
        items.back().typeface != typeface) {
      items.push_back({start, 0, levels[start], script, typeface});
    }
    items.back().length += cluster.size();
    start += cluster.size();
  }
  reorder(items);
  return items;
}

}  // namespace trapeze::text
