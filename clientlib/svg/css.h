#pragma once

#include "xml.h"

#include <cstdint>

// The syntax of style sheets. All results point into the text that they come from.

namespace trapeze::svg {

/// The declarations between a pair of braces, or in a `style` attribute.
struct Block {
  std::vector<Declaration> normal;
  std::vector<Declaration> important;
};

/// One condition on one element.
struct Test {
  enum class Kind : std::uint8_t {
    element_name,
    first_child,
    has_attribute,
    attribute_is,
    attribute_has_word
  };

  Kind kind = Kind::element_name;
  std::string_view name;
  std::string_view value;
};

/// The conditions on one element, and how that element lies to the one of the compound before.
struct Compound {
  enum class Relation : std::uint8_t { descendant, child, next_sibling };

  Relation relation = Relation::descendant;
  std::vector<Test> tests;
};

struct Selector {
  std::vector<Compound> compounds;  ///< The last is about the element that it selects.
  std::uint64_t specificity = 0;
};

struct Rule {
  std::vector<Selector> selectors;
  Block block;
};

struct StyleSheet {
  std::vector<Rule> rules;
  /// The selectors and at-rules that were not understood.
  std::vector<std::string_view> skipped;
};

/// Overwrites comments with spaces, as the parsers below expect.
void blank_comments(std::string& css);

Block parse_block(std::string_view text);
StyleSheet parse_style_sheet(std::string_view text);

}  // namespace trapeze::svg
