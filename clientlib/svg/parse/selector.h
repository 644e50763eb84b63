#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace trapeze::svg {

struct Selector;

/// One condition on one element.
struct Test {
  /// `[name=value]` and its kin. An id and a class are such tests too.
  struct Attribute {
    enum class Match : std::uint8_t { any, whole, word, language, start, end, part };

    std::string name;
    Match match = Match::any;
    std::string value;
    bool ignores_case = false;
  };
  /// Its place among its siblings, counted from one, is `step·n + first` for some n from zero up.
  struct Place {
    int step = 0;
    int first = 1;
    bool from_end = false;
    bool of_type = false;
  };
  /// `:is()` or `:not()`. With no selectors, it is a state that a still picture is never in.
  struct AnyOf {
    std::vector<Selector> selectors;
    bool is_negated = false;
  };
  struct Name {
    std::string name;
  };
  struct Root {};

  std::variant<Name, Attribute, Place, Root, AnyOf> condition;
};

/// The conditions on one element, and how that element lies to the one of the compound before.
struct Compound {
  enum class Relation : std::uint8_t { descendant, child, next_sibling, later_sibling };

  Relation relation = Relation::descendant;
  std::vector<Test> tests;
};

struct Selector {
  std::vector<Compound> compounds;  ///< The last is about the element that it selects.
  std::uint64_t specificity = 0;
};

/// A selector that is nested in a rule with the list of selectors `parents`, written so that it
/// stands alone. Empty if that is too long.
std::string unnested(std::string_view text, std::string_view parents);

/// Nothing if it is invalid or not supported.
std::optional<Selector> parse_selector(std::string_view text);

}  // namespace trapeze::svg
