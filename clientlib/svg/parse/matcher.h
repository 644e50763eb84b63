#pragma once

#include "document.h"
#include "selector.h"

#include <span>

namespace trapeze::svg {

/// Takes the first word of a list that white space separates. It is empty at the end.
std::string_view take_word(std::string_view& list);

/// Tries selectors on the elements of a document, and charges it for the steps.
class Matcher {
 public:
  explicit Matcher(Document& document) : document_(document) {}

  bool matches(const Element& element, std::span<const Compound> compounds);

 private:
  /// How many siblings of an element's type come before it, and after it.
  struct Rank {
    int before = 0;
    int after = 0;
  };

  bool passes(const Element& element, const Test::Attribute& test);
  bool passes(const Element& element, const Test::Place& test);
  bool passes(const Element& element, const Test::AnyOf& test);
  static bool passes(const Element& element, const Test::Name& test) {
    return element.name == test.name;
  }
  static bool passes(const Element& element, Test::Root /*test*/) {
    return element.parent == nullptr;
  }
  Rank rank_in_type(const Element& element);

  Document& document_;
  std::unordered_map<const Element*, Rank> ranks_;
};

}  // namespace trapeze::svg
