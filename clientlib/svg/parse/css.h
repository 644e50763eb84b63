#pragma once

#include "xml.h"

// The syntax of style sheets. All results point into the text that they come from.

namespace trapeze::svg {

/// The declarations between a pair of braces, or in a `style` attribute.
struct Block {
  std::vector<Declaration> normal;
  std::vector<Declaration> important;
};

/// A rule or an at-rule.
struct Statement {
  std::string_view head;
  std::string_view body;  ///< Inside its braces.
};

/// Overwrites comments with spaces, as the functions below expect.
void blank_comments(std::string& css);

/// Takes `prefix` if `text` starts with it.
bool take(std::string_view& text, std::string_view prefix);
/// Takes the text before the first of `stops` that is outside quotes and brackets, and trims it.
std::string_view take_until(std::string_view& text, std::string_view stops);
/// Takes a string in quotes if `text` starts with one, and returns its inside.
std::optional<std::string_view> take_string(std::string_view& text);
/// Takes the next statement of a style sheet, if there is one.
std::optional<Statement> take_statement(std::string_view& text);
/// Takes the declarations that come before the first nested rule.
std::string_view take_declarations(std::string_view& text);

Block parse_block(std::string_view text);

}  // namespace trapeze::svg
