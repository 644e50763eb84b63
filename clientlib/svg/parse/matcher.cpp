#include "matcher.h"

#include <algorithm>

namespace trapeze::svg {
namespace {

// A step is about the time that it takes to look through this much text.
constexpr std::size_t kBytesPerStep = 4;

bool has_match(std::string_view text, Test::Attribute::Match match, std::string_view wanted) {
  switch (match) {
    using enum Test::Attribute::Match;
    case any:
      return true;
    case whole:
      return text == wanted;
    case word:
      while (!text.empty()) {
        if (take_word(text) == wanted) return !wanted.empty();
      }
      return false;
    case language:
      return text.starts_with(wanted) &&
             (text.size() == wanted.size() || text[wanted.size()] == '-');
    case start:
      return !wanted.empty() && text.starts_with(wanted);
    case end:
      return !wanted.empty() && text.ends_with(wanted);
    case part:
      return !wanted.empty() && text.find(wanted) != text.npos;
  }
  return false;
}

}  // namespace

std::string_view take_word(std::string_view& list) {
  list.remove_prefix(std::min(list.find_first_not_of(kSpaces), list.size()));
  const std::string_view word = list.substr(0, list.find_first_of(kSpaces));
  list.remove_prefix(word.size());
  return word;
}

bool Matcher::passes(const Element& element, const Test::Attribute& test) {
  document_.charge_style(element, 0, element.attributes.size() / kBytesPerStep);
  const auto text = element.attribute(test.name);
  if (!text) return false;
  const std::size_t tries = test.match == Test::Attribute::Match::part ? test.value.size() / 64 : 0;
  document_.charge_style(element, 0, (1 + tries) * text->size() / kBytesPerStep);
  return test.ignores_case ? has_match(lowered(*text), test.match, lowered(test.value))
                           : has_match(*text, test.match, test.value);
}

Matcher::Rank Matcher::rank_in_type(const Element& element) {
  if (!ranks_.contains(&element)) {
    std::unordered_map<std::string_view, int> counts;
    const std::vector<const Element*>& siblings = element.parent->children;
    for (const Element* sibling : siblings) ranks_[sibling].before = counts[sibling->name]++;
    for (const Element* sibling : siblings) ranks_[sibling].after = --counts[sibling->name];
  }
  return ranks_[&element];
}

bool Matcher::passes(const Element& element, const Test::Place& test) {
  Rank rank;
  if (const Element* parent = element.parent) {
    const int before = static_cast<int>(element.index);
    rank = test.of_type ? rank_in_type(element)
                        : Rank{before, static_cast<int>(parent->children.size()) - before - 1};
  }
  const int distance = 1 + (test.from_end ? rank.after : rank.before) - test.first;
  return test.step == 0 ? distance == 0 : distance % test.step == 0 && distance / test.step >= 0;
}

bool Matcher::passes(const Element& element, const Test::AnyOf& test) {
  const auto selects = [&](const Selector& one) { return matches(element, one.compounds); };
  return std::ranges::any_of(test.selectors, selects) != test.is_negated;
}

bool Matcher::matches(const Element& element, std::span<const Compound> compounds) {
  const Compound& last = compounds.back();
  document_.charge_style(element, 0, 1 + last.tests.size());
  for (const Test& test : last.tests) {
    if (!std::visit([&](const auto& it) { return passes(element, it); }, test.condition)) {
      return false;
    }
  }
  const auto before = compounds.first(compounds.size() - 1);
  if (before.empty()) return true;

  using enum Compound::Relation;
  const auto next = [&](const Element& from) {
    if (last.relation == descendant || last.relation == child) return from.parent;
    return from.index == 0 ? nullptr : from.parent->children[from.index - 1];
  };
  for (const Element* other = next(element); other != nullptr; other = next(*other)) {
    if (matches(*other, before)) return true;
    if (last.relation == child || last.relation == next_sibling) break;
  }
  return false;
}

}  // namespace trapeze::svg
