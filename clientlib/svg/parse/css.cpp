#include "css.h"

#include "scanner.h"

#include <algorithm>

namespace trapeze::svg {
namespace {

// The position of the quote that closes the one at `open`, or else the end.
std::size_t closing_quote(std::string_view text, std::size_t open) {
  return std::min(text.find(text[open], open + 1), text.size());
}

// Browsers still take these under their first names.
std::string_view unprefixed(std::string_view property) {
  std::string_view rest = property;
  if (!take(rest, "-webkit-")) return property;
  for (const char* family : {"animation", "clip-path", "filter", "opacity", "transform"}) {
    if (rest.starts_with(family)) return rest;
  }
  return property;
}

}  // namespace

std::string_view take_until(std::string_view& text, std::string_view stops) {
  std::size_t at = 0;
  for (int depth = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (depth == 0 && std::ranges::find(stops, c) != stops.end()) break;
    if (c == '\\') ++at;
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

std::optional<std::string_view> take_string(std::string_view& text) {
  if (!text.starts_with('"') && !text.starts_with('\'')) return {};
  const std::string_view inside = text.substr(1, closing_quote(text, 0) - 1);
  text.remove_prefix(std::min(inside.size() + 2, text.size()));
  return inside;
}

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

std::string_view take_declarations(std::string_view& text) {
  const std::string_view all = text;
  for (std::string_view rest = text; !rest.empty(); text = rest) {
    const std::string_view head = take_until(rest, ";{");
    // Only a variable's value may have braces.
    if (rest.starts_with('{') && !head.starts_with("--")) break;
    take_until(rest, ";");
    take(rest, ";");
  }
  return all.substr(0, all.size() - text.size());
}

Block parse_block(std::string_view text) {
  Block block;
  do {
    std::string_view rest = take_until(text, ";");
    const std::string_view property = take_until(rest, ":");
    if (!take(rest, ":")) continue;
    const std::string_view value = take_until(rest, "!");
    const bool is_important = take(rest, "!") && is_keyword(trimmed(rest), "important");
    (is_important ? block.important : block.normal).push_back({unprefixed(property), value});
  } while (take(text, ";"));
  return block;
}

std::optional<Statement> take_statement(std::string_view& text) {
  do {
    text = trimmed(text);
  } while (take(text, "<!--") || take(text, "-->"));
  if (text.empty()) return {};
  Statement statement{take_until(text, text.starts_with('@') ? "{;" : "{")};
  if (take(text, "{")) statement.body = take_until(text, "}");
  if (!take(text, "}")) take(text, ";");
  return statement;
}

}  // namespace trapeze::svg
