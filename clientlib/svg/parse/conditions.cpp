#include "conditions.h"

#include "css.h"
#include "scanner.h"

#include <array>

namespace trapeze::svg {
namespace {

constexpr auto kPreferences = std::to_array<Declaration>({
    {"forced-colors", "none"},
    {"inverted-colors", "none"},
    {"prefers-color-scheme", "light"},
    {"prefers-contrast", "no-preference"},
    {"prefers-reduced-motion", "no-preference"},
    {"prefers-reduced-transparency", "no-preference"},
});

// `term` is a medium, or a feature in brackets.
std::optional<bool> meets_term(std::string_view term) {
  if (term == "screen" || term == "all") return true;
  if (term == "print") return false;
  if (!take(term, "(")) return {};
  const std::string_view feature = take_until(term, ":)");
  for (const auto& [name, value] : kPreferences) {
    if (name == feature) return take(term, ":") ? take_until(term, ")") == value : value == "light";
  }
  return {};
}

}  // namespace

std::optional<bool> meets_query(std::string_view query) {
  const std::string text = lowered(query);
  bool is_negated = false;
  bool is_settled = true;
  for (std::string_view rest = trimmed(text); !rest.empty(); rest = trimmed(rest)) {
    const std::string_view term = take_until(rest, kSpaces);
    is_negated |= term == "not";
    if (term == "not" || term == "only" || term == "and") continue;
    const std::optional<bool> holds = meets_term(term);
    if (holds == false) return is_negated;
    is_settled &= holds.has_value();
  }
  return is_settled ? std::optional(!is_negated) : std::nullopt;
}

bool meets_support(std::string_view condition) {
  const std::string text = lowered(condition);
  bool is_choice = false;
  bool is_negated = false;
  bool all_hold = true;
  bool one_holds = false;
  for (std::string_view rest = trimmed(text); !rest.empty(); rest = trimmed(rest)) {
    std::string_view term = take_until(rest, kSpaces);
    is_choice |= term == "or";
    is_negated |= take(term, "not");
    if (!term.ends_with(')')) continue;
    const bool is_foreign = term.find("-moz-") != term.npos || term.find("-ms-") != term.npos;
    const bool holds = is_foreign == term.starts_with("(not");
    all_hold &= holds;
    one_holds |= holds;
  }
  return (is_choice ? one_holds : all_hold) != is_negated;
}

}  // namespace trapeze::svg
