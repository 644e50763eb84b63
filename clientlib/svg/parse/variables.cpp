#include "variables.h"

#include "css.h"

namespace trapeze::svg {
namespace {

constexpr std::string_view kCall = "var(";
constexpr std::string_view kChoice = "light-dark(";
constexpr int kDeepest = 16;

bool has(std::string_view text, std::string_view part) {
  return text.find(part) != text.npos;
}

std::string darkened(std::string_view value) {
  std::string text;
  for (std::size_t at = 0; (at = value.find(kChoice)) != value.npos;) {
    text += value.substr(0, at);
    value.remove_prefix(at + kChoice.size());
    take_until(value, ",)");
    take(value, ",");
    text += take_until(value, ")");
    take(value, ")");
  }
  return text += value;
}

struct Expansion {
  const Element& element;
  Document& document;
  std::string text;

  bool add(std::string_view value, const Variables* variables, int depth) {
    if (depth > kDeepest) return false;
    document.charge(element, Cost{static_cast<double>(value.size() + 1)});
    for (std::size_t at = 0; (at = value.find(kCall)) != value.npos;) {
      text += value.substr(0, at);
      value.remove_prefix(at + kCall.size());
      const std::string_view arguments = take_until(value, ")");
      take(value, ")");
      if (!add_call(arguments, variables, depth + 1)) return false;
    }
    text += value;
    return true;
  }

  bool add_call(std::string_view arguments, const Variables* variables, int depth) {
    const std::string_view name = take_until(arguments, ",");
    const std::size_t start = text.size();
    for (const Variables* owner = variables; owner != nullptr; owner = owner->inherited.get()) {
      document.charge(element, Cost{static_cast<double>(name.size())});
      const auto found = owner->values.find(name);
      if (found == owner->values.end()) continue;
      if (add(found->second, owner, depth)) return true;
      break;
    }
    text.resize(start);
    return take(arguments, ",") && add(arguments, variables, depth);
  }
};

}  // namespace

std::shared_ptr<const Variables> variables_of(const Element& element,
                                              std::shared_ptr<const Variables> inherited) {
  const bool was_dark = inherited && inherited->is_dark;
  Variables own{.is_dark = was_dark};
  for (const auto& [name, value] : element.declarations) {
    if (name.starts_with("--")) own.values[name] = value;
    if (name == "color-scheme") own.is_dark = has(value, "dark") && !has(value, "light");
  }
  if (own.values.empty() && own.is_dark == was_dark) return inherited;
  own.inherited = std::move(inherited);
  return std::make_shared<const Variables>(std::move(own));
}

std::optional<std::string_view> substitute(std::string_view value, const Variables* variables,
                                           const Element& element, Document& document) {
  const bool is_dark = variables != nullptr && variables->is_dark;
  if (!has(value, kCall) && !(is_dark && has(value, kChoice))) return value;
  Expansion expansion{element, document};
  if (!expansion.add(value, variables, 0)) return {};
  return trimmed(document.keep(is_dark ? darkened(expansion.text) : std::move(expansion.text)));
}

}  // namespace trapeze::svg
