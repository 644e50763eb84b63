#pragma once

#include "document.h"

#include <memory>

namespace trapeze::svg {

/// The custom properties that one element declares, and those of its ancestors.
struct Variables {
  std::unordered_map<std::string_view, std::string_view> values;  ///< As written.
  std::shared_ptr<const Variables> inherited;
  bool is_dark = false;  ///< Whether `color-scheme` allows only a dark theme.
};

/// The variables that `element` sees, as a child of one that sees `inherited`.
std::shared_ptr<const Variables> variables_of(const Element& element,
                                              std::shared_ptr<const Variables> inherited);

/// `value` with each `var()` replaced, and in a dark scheme each `light-dark()`, in text that the
/// document keeps. Nothing if a variable is missing or leads back to itself, and has no fallback.
std::optional<std::string_view> substitute(std::string_view value, const Variables* variables,
                                           const Element& element, Document& document);

}  // namespace trapeze::svg
