#include "css.h"

#include "budget.h"
#include "scanner.h"

#include <algorithm>

namespace trapeze::svg {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

// The position of the quote that closes the one at `open`, or else the end.
std::size_t closing_quote(std::string_view text, std::size_t open) {
  return std::min(text.find(text[open], open + 1), text.size());
}

// Takes the text before the first of `stops` that is outside quotes and brackets.
std::string_view take_until(std::string_view& text, std::string_view stops) {
  std::size_t at = 0;
  for (int depth = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (depth == 0 && std::ranges::find(stops, c) != stops.end()) break;
    if (c == '"' || c == '\'') at = closing_quote(text, at);
    if (c == '(' || c == '[' || c == '{') ++depth;
    if ((c == ')' || c == ']' || c == '}') && depth > 0) --depth;
  }
  const std::string_view taken = text.substr(0, at);
  text.remove_prefix(taken.size());
  return trimmed(taken);
}

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_name(std::string_view& text) {
  const auto end = std::ranges::find_if_not(text, [](unsigned char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' ||
           c == '_' || c >= 0x80;
  });
  const std::string_view name(text.begin(), end);
  text.remove_prefix(name.size());
  return name;
}

std::optional<Test> parse_attribute_test(std::string_view text) {
  Test test{Test::Kind::has_attribute, take_name(text)};
  text = trimmed(text);
  if (text.empty()) return test;
  test.kind = take(text, "~") ? Test::Kind::attribute_has_word : Test::Kind::attribute_is;
  if (!take(text, "=")) return {};
  test.value = trimmed(text);
  if (test.value.starts_with('"') || test.value.starts_with('\'')) {
    test.value = test.value.substr(1, closing_quote(test.value, 0) - 1);
  }
  return test;
}

// Adds the test that comes next to the selector's last compound.
bool take_test(std::string_view& text, Selector& selector) {
  constexpr std::uint64_t kByName = 1;
  constexpr std::uint64_t kByClass = kByName << 20;
  constexpr std::uint64_t kById = kByClass << 20;
  const auto add = [&](const Test& test, std::uint64_t specificity) {
    selector.compounds.back().tests.push_back(test);
    selector.specificity += specificity;
    return true;
  };
  using enum Test::Kind;
  if (take(text, "*")) return true;
  if (take(text, "#")) return add({attribute_is, "id", take_name(text)}, kById);
  if (take(text, ".")) return add({attribute_has_word, "class", take_name(text)}, kByClass);
  if (take(text, ":first-child")) return add({first_child}, kByClass);
  if (take(text, "[")) {
    const auto test = parse_attribute_test(take_until(text, "]"));
    return test && take(text, "]") && add(*test, kByClass);
  }
  const std::string_view name = take_name(text);
  return !name.empty() && add({element_name, name}, kByName);
}

std::optional<Selector> parse_selector(std::string_view text) {
  Selector selector;
  do {
    if (selector.compounds.size() == limits::kDepth) return {};
    Compound& compound = selector.compounds.emplace_back();
    if (take(text, ">")) {
      compound.relation = Compound::Relation::child;
    } else if (take(text, "+")) {
      compound.relation = Compound::Relation::next_sibling;
    }
    text = trimmed(text);
    do {
      if (!take_test(text, selector)) return {};
    } while (!text.empty() && text[0] != '>' && text[0] != '+' &&
             kSpaces.find(text[0]) == kNowhere);
    text = trimmed(text);
  } while (!text.empty());
  return selector;
}

}  // namespace

void blank_comments(std::string& css) {
  for (std::size_t at = 0; at + 1 < css.size(); ++at) {
    if (css[at] == '"' || css[at] == '\'') {
      at = closing_quote(css, at);
    } else if (css[at] == '/' && css[at + 1] == '*') {
      const std::size_t length = std::min(css.find("*/", at + 2), css.size() - 2) + 2 - at;
      css.replace(at, length, length, ' ');
    }
  }
}

Block parse_block(std::string_view text) {
  Block block;
  do {
    std::string_view rest = take_until(text, ";");
    const std::string_view property = take_until(rest, ":");
    if (!take(rest, ":")) continue;
    const std::string_view value = take_until(rest, "!");
    const bool is_important = take(rest, "!") && is_keyword(trimmed(rest), "important");
    (is_important ? block.important : block.normal).push_back({property, value});
  } while (take(text, ";"));
  return block;
}

StyleSheet parse_style_sheet(std::string_view text) {
  StyleSheet sheet;
  while (!(text = trimmed(text)).empty()) {
    if (take(text, "<!--") || take(text, "-->")) continue;
    const bool is_at_rule = text.starts_with('@');
    std::string_view head = take_until(text, is_at_rule ? "{;" : "{");
    const std::string_view body = take(text, "{") ? take_until(text, "}") : "";
    if (!take(text, "}")) take(text, ";");
    if (is_at_rule) {
      sheet.skipped.push_back(head);
      continue;
    }
    Rule& rule = sheet.rules.emplace_back(Rule{.block = parse_block(body)});
    do {
      const std::string_view written = take_until(head, ",");
      if (auto selector = parse_selector(written)) {
        rule.selectors.push_back(std::move(*selector));
      } else {
        sheet.skipped.push_back(written);
      }
    } while (take(head, ","));
  }
  return sheet;
}

}  // namespace trapeze::svg
