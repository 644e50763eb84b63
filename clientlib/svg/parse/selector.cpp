#include "selector.h"

#include "css.h"
#include "scanner.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace trapeze::svg {
namespace {

constexpr std::uint64_t kByName = 1;
constexpr std::uint64_t kByClass = kByName << 20;
constexpr std::uint64_t kById = kByClass << 20;
// Compounds, counting those in brackets. It bounds the recursion of parsing and of matching.
constexpr int kMostCompounds = 256;
constexpr std::size_t kLongestSelector = 4096;

constexpr std::string_view kCombinators = ">+~ \t\r\n\f";

using Match = Test::Attribute::Match;

bool is_name_letter(unsigned char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' ||
         c == '_' || c >= 0x80;
}

// What follows a backslash: a letter as it is, or the number of one in ASCII.
char take_escape(std::string_view& text) {
  unsigned code = 0;
  const std::string_view digits = text.substr(0, 6);
  const std::size_t count =
      std::from_chars(digits.begin(), digits.end(), code, 16).ptr - text.begin();
  const char letter = count > 0 ? static_cast<char>(code) : text.front();
  text.remove_prefix(std::max<std::size_t>(count, 1));
  if (count > 0) take(text, " ");
  return letter;
}

std::string take_name(std::string_view& text) {
  std::string name;
  while (!text.empty()) {
    if (text.size() > 1 && take(text, "\\")) {
      name += take_escape(text);
    } else if (is_name_letter(text.front())) {
      name += text.front();
      text.remove_prefix(1);
    } else {
      break;
    }
  }
  return name;
}

std::optional<Test::Attribute> parse_attribute(std::string_view text) {
  constexpr auto kSigns =
      std::to_array<std::pair<std::string_view, Match>>({{"=", Match::whole},
                                                         {"~=", Match::word},
                                                         {"|=", Match::language},
                                                         {"^=", Match::start},
                                                         {"$=", Match::end},
                                                         {"*=", Match::part}});
  take(text, "*|") || take(text, "xlink|");
  Test::Attribute test{take_name(text)};
  text = trimmed(text);
  if (text.empty()) return test;
  for (const auto& [sign, match] : kSigns) {
    if (test.match == Match::any && take(text, sign)) test.match = match;
  }
  if (test.match == Match::any) return {};
  text = trimmed(text);
  const auto quoted = take_string(text);
  test.value = quoted ? std::string(*quoted) : take_name(text);
  test.ignores_case = is_keyword(trimmed(text), "i");
  return test;
}

// `an+b`, `odd` or `even`.
std::optional<Test::Place> parse_place(std::string text, Test::Place place) {
  std::erase_if(text, [](char c) { return kSpaces.find(c) != kSpaces.npos; });
  if (text == "odd") text = "2n+1";
  if (text == "even") text = "2n";
  const auto whole = [](std::string_view digits) -> std::optional<int> {
    const auto value = read_all(digits, [](Scanner& scanner) { return scanner.number(); });
    if (!value || *value != std::floor(*value) || std::abs(*value) > 1e9) return {};
    return static_cast<int>(*value);
  };
  const std::size_t n = text.find('n');
  std::string step = n == text.npos ? "0" : text.substr(0, n);
  if (step.empty() || step == "+" || step == "-") step += '1';
  const std::string first = text.substr(n == text.npos ? 0 : n + 1);
  const auto a = whole(step);
  const auto b = first.empty() && n != text.npos ? 0 : whole(first);
  if (!a || !b) return {};
  place.step = *a;
  place.first = *b;
  return place;
}

class SelectorReader {
 public:
  std::optional<Selector> read(std::string_view text) {
    Selector selector;
    do {
      if (++compounds_ > kMostCompounds) return {};
      using enum Compound::Relation;
      selector.compounds.push_back({take(text, ">")   ? child
                                    : take(text, "+") ? next_sibling
                                    : take(text, "~") ? later_sibling
                                                      : descendant});
      text = trimmed(text);
      do {
        if (!take_test(text, selector)) return {};
      } while (!text.empty() && kCombinators.find(text.front()) == text.npos);
      text = trimmed(text);
    } while (!text.empty());
    return selector;
  }

 private:
  static bool add(Selector& selector, Test test, std::uint64_t specificity = kByClass) {
    selector.compounds.back().tests.push_back(std::move(test));
    selector.specificity += specificity;
    return true;
  }

  // Adds the test that comes next to the selector's last compound.
  bool take_test(std::string_view& text, Selector& selector) {
    take(text, "*|") || take(text, "svg|");
    if (take(text, "*")) return true;
    if (take(text, ":")) return take_pseudo_class(text, selector);
    if (take(text, "[")) {
      const auto test = parse_attribute(take_until(text, "]"));
      return test && take(text, "]") && add(selector, {*test});
    }
    const bool is_id = take(text, "#");
    const bool is_class = !is_id && take(text, ".");
    const std::string name = take_name(text);
    if (name.empty()) return false;
    if (is_id) return add(selector, {Test::Attribute{"id", Match::whole, name}}, kById);
    if (is_class) return add(selector, {Test::Attribute{"class", Match::word, name}});
    return add(selector, {Test::Name{name}}, kByName);
  }

  bool take_pseudo_class(std::string_view& text, Selector& selector) {
    const bool is_pseudo_element = take(text, ":");
    const std::string name = lowered(take_name(text));
    std::string_view argument;
    if (take(text, "(")) {
      argument = take_until(text, ")");
      if (!take(text, ")")) return false;
    }
    const auto is = [&](std::initializer_list<std::string_view> names) {
      return std::ranges::find(names, name) != names.end();
    };
    if (is({"hover", "active", "focus", "focus-visible", "focus-within", "visited", "target",
            "before", "after", "selection", "placeholder"}) ||
        name.starts_with('-')) {
      return add(selector, {Test::AnyOf{}});
    }
    if (is_pseudo_element) return false;
    if (name == "root") return add(selector, {Test::Root{}});
    if (name == "dir")
      return add_any_of(is_keyword(argument, "rtl") ? "is" : "not", "[dir=rtl],[dir=rtl] *",
                        selector);
    if (is({"is", "where", "not"})) return add_any_of(name, argument, selector);

    const bool of_type = name.ends_with("-of-type");
    if (!of_type && !name.ends_with("-child")) return false;
    const std::string_view which =
        std::string_view(name).substr(0, name.size() - (of_type ? 8 : 6));
    const Test::Place end{.from_end = which.ends_with("last"), .of_type = of_type};
    if (which == "first" || which == "last") return add(selector, {end});
    if (which == "only") {
      return add(selector, {end}) &&
             add(selector, {Test::Place{.from_end = true, .of_type = of_type}}, 0);
    }
    const auto place = parse_place(lowered(argument), end);
    return (which == "nth" || which == "nth-last") && place && add(selector, {*place});
  }

  bool add_any_of(std::string_view name, std::string_view list, Selector& selector) {
    Test::AnyOf test{.is_negated = name == "not"};
    std::uint64_t strongest = 0;
    do {
      auto one = read(take_until(list, ","));
      if (!one) return false;
      strongest = std::max(strongest, one->specificity);
      test.selectors.push_back(std::move(*one));
    } while (take(list, ","));
    return add(selector, {std::move(test)}, name == "where" ? 0 : strongest);
  }

  int compounds_ = 0;
};

}  // namespace

std::string unnested(std::string_view text, std::string_view parents) {
  if (parents.size() > kLongestSelector) return {};
  const std::string parent = ":is(" + std::string(parents) + ")";
  bool is_relative = true;
  std::string result;
  for (std::string_view rest = text; !rest.empty() && result.size() <= kLongestSelector;) {
    const std::string_view start = rest;
    if (take(rest, "&")) {
      result += parent;
      is_relative = false;
      continue;
    }
    if (!take_string(rest)) rest.remove_prefix(rest.size() > 1 && rest[0] == '\\' ? 2 : 1);
    result += start.substr(0, start.size() - rest.size());
  }
  return is_relative || text.find_first_of(kCombinators) == 0 ? parent + ' ' + result : result;
}

std::optional<Selector> parse_selector(std::string_view text) {
  return text.size() <= kLongestSelector ? SelectorReader().read(text) : std::nullopt;
}

}  // namespace trapeze::svg
