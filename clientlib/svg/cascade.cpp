#include "cascade.h"

#include "budget.h"
#include "css.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <tuple>

namespace trapeze::svg {
namespace {

// Takes the first word of a list that white space separates. It is empty at the end.
std::string_view take_word(std::string_view& list) {
  list = trimmed(list);
  const std::string_view word = list.substr(0, list.find_first_of(kSpaces));
  list.remove_prefix(word.size());
  return word;
}

bool has_word(std::string_view list, std::string_view word) {
  while (!list.empty()) {
    if (take_word(list) == word) return true;
  }
  return false;
}

bool passes(const Element& element, const Test& test) {
  switch (test.kind) {
    case Test::Kind::element_name:
      return element.name == test.name;
    case Test::Kind::first_child:
      return element.previous_sibling == nullptr;
    case Test::Kind::has_attribute:
      return element.attribute(test.name).has_value();
    case Test::Kind::attribute_is:
      return element.attribute(test.name) == test.value;
    case Test::Kind::attribute_has_word:
      return has_word(element.attribute(test.name).value_or(""), test.value);
  }
  return false;
}

// An id or a class that an element must have to be selected; empty if there is none.
std::string_view key_of(const Selector& selector) {
  for (const Test& test : selector.compounds.back().tests) {
    if (test.kind == Test::Kind::attribute_is && test.name == "id") return test.value;
    if (test.kind == Test::Kind::attribute_has_word && test.name == "class") return test.value;
  }
  return {};
}

class Cascade {
 public:
  explicit Cascade(Document& document) : document_(document) {}

  void add_sheet(Element& style) {
    const std::string_view type = style.attribute("type").value_or("");
    if (!type.empty() && !is_keyword(type, "text/css")) return;
    blank_comments(style.text);
    const StyleSheet& sheet = sheets_.emplace_back(parse_style_sheet(style.text));
    for (const std::string_view skipped : sheet.skipped) {
      document_.warn(style, skipped.starts_with('@') ? "CSS at-rule" : "CSS selector",
                     fmt::format("'{:.60}' is not supported in a style sheet", skipped));
    }
    for (const Rule& rule : sheet.rules) {
      for (const Selector& selector : rule.selectors) {
        by_key_.emplace(key_of(selector), Entry{&selector, &rule.block, by_key_.size()});
      }
    }
  }

  void apply(Element& element) {
    Block own;
    for (Attribute& attribute : element.attributes) {
      if (attribute.name != "style") continue;
      blank_comments(attribute.value);
      own = parse_block(attribute.value);
    }
    const std::vector<Entry> entries = matching_entries(element);
    for (const auto weight : {&Block::normal, &Block::important}) {
      auto& all = element.declarations;
      for (const Entry& entry : entries) {
        const std::vector<Declaration>& more = entry.block->*weight;
        spend(element, more.size() * kStepsPerDeclaration);
        all.insert(all.end(), more.begin(), more.end());
      }
      all.insert(all.end(), (own.*weight).begin(), (own.*weight).end());
    }
  }

 private:
  static constexpr std::size_t kStepsPerDeclaration = 8;

  struct Entry {
    const Selector* selector;
    const Block* block;
    std::size_t position;
  };

  void spend(const Element& element, std::size_t steps) {
    steps_ += steps;
    if (steps_ <= limits::kStyleSteps) return;
    document_.fail(element, fmt::format("the style sheets take more than {} steps to apply",
                                        limits::kStyleSteps));
  }

  // The weakest first.
  std::vector<Entry> matching_entries(const Element& element) {
    std::vector<Entry> found;
    const auto try_key = [&](std::string_view key) {
      for (auto [it, end] = by_key_.equal_range(key); it != end; ++it) {
        if (matches(element, it->second.selector->compounds)) found.push_back(it->second);
      }
    };
    try_key("");
    if (const auto id = element.attribute("id")) try_key(*id);
    for (auto classes = element.attribute("class").value_or(""); !classes.empty();) {
      try_key(take_word(classes));
    }
    std::ranges::sort(found, {}, [](const Entry& entry) {
      return std::tuple(entry.selector->specificity, entry.position);
    });
    return found;
  }

  bool matches(const Element& element, std::span<const Compound> compounds) {
    const Compound& last = compounds.back();
    spend(element, 1 + last.tests.size());
    for (const Test& test : last.tests) {
      if (!passes(element, test)) return false;
    }
    const auto before = compounds.first(compounds.size() - 1);
    if (before.empty()) return true;
    if (last.relation == Compound::Relation::next_sibling) {
      return element.previous_sibling != nullptr && matches(*element.previous_sibling, before);
    }
    for (const Element* above = element.parent; above != nullptr; above = above->parent) {
      if (matches(*above, before)) return true;
      if (last.relation == Compound::Relation::child) break;
    }
    return false;
  }

  Document& document_;
  std::deque<StyleSheet> sheets_;
  // Editors write a class for each shape, so trying every rule on every element is quadratic.
  std::unordered_multimap<std::string_view, Entry> by_key_;
  std::size_t steps_ = 0;
};

}  // namespace

void cascade(std::deque<Element>& elements, Document& document) {
  Cascade rules(document);
  for (Element& element : elements) {
    if (element.name == "style") rules.add_sheet(element);
  }
  for (Element& element : elements) rules.apply(element);
}

}  // namespace trapeze::svg
