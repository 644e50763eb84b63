#include "itemize.h"

#include <fribidi.h>

#include <algorithm>
#include <tuple>

namespace trapeze::text {
namespace {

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

auto kind_of(const Item& item) {
  return std::tuple(item.level, item.script, item.typeface, item.span, item.upright);
}

}  // namespace

Embedding resolve_embedding(std::u32string_view codes, Direction direction) {
  if (codes.empty()) return {{}, direction == Direction::right_to_left};
  const std::vector<FriBidiChar> characters(codes.begin(), codes.end());
  const auto length = static_cast<FriBidiStrIndex>(codes.size());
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
  return {std::move(levels), FRIBIDI_IS_RTL(base) != 0};
}

std::vector<Item> itemize(const Characters& characters, std::size_t first,
                          std::span<const std::int8_t> levels) {
  const auto line = std::u32string_view(characters.shown).substr(first, levels.size());
  const std::span owners = std::span(characters.owners).subspan(first);
  const std::span spans = characters.spans;
  const TextOptions& paragraph = spans.front().options;
  std::vector<Item> items;
  Item next{.script = first_script(line).value_or(HB_SCRIPT_COMMON)};
  std::size_t base = 0;
  for (std::size_t start = 0; start < line.size();) {
    const std::u32string_view cluster = first_cluster(line.substr(start));
    // What is invisible keeps the font before it, so as not to cut a word in two.
    if (start == 0 || owners[start] != next.span || !std::ranges::all_of(cluster, is_ignorable)) {
      next.span = owners[start];
      next.typeface = &FaceChain::of(spans[next.span].font).choose(cluster);
      next.upright = paragraph.writing == Writing::vertical_upright ||
                     (paragraph.writing == Writing::vertical && stands_upright(cluster.front()));
    }
    next.start = first + start;
    next.level = static_cast<std::uint8_t>(levels[start]);
    next.script = first_script(cluster).value_or(next.script);
    // HarfBuzz searches back from each mark to its base, which is quadratic in an endless pile.
    const bool is_far = start - base >= kLongestCluster;
    if (is_far || !is_ignorable(cluster.front())) base = start;
    if (is_far || items.empty() || kind_of(items.back()) != kind_of(next)) items.push_back(next);
    items.back().length += cluster.size();
    start += cluster.size();
  }
  return items;
}

// Rule L2 of the bidirectional algorithm: from the highest level down, reverse each stretch of
// items at that level or above.
void reorder(std::vector<Item>& items) {
  if (items.empty()) return;
  for (int level = std::ranges::max(items, {}, &Item::level).level; level > 0; --level) {
    const auto is_inside = [level](const Item& item) { return item.level >= level; };
    for (auto end = items.begin(); end != items.end();) {
      const auto begin = std::find_if(end, items.end(), is_inside);
      end = std::find_if_not(begin, items.end(), is_inside);
      std::reverse(begin, end);
    }
  }
}

}  // namespace trapeze::text
