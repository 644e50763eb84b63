#pragma once

#include "style.h"

#include <span>

// A CSS property is one row of a table. Text and filters bring tables of their own.

namespace trapeze::svg {

struct Property {
  std::string_view name;
  /// Sets the property from its text, and returns whether that was valid. Null for a property that
  /// would change the picture and is not supported, which gets a warning.
  bool (*set)(Style& style, const Style& parent, std::string_view text);
  /// Whether an attribute of that name sets it too.
  bool is_attribute = true;
  /// Whether only HTML heeds it, so that a bad value elsewhere is not worth a warning.
  bool is_for_html = false;
};

/// A `set` for the property that `kRead` reads and `kMember` holds.
template <auto kMember, auto kRead>
bool set(Style& style, const Style& parent, std::string_view text) {
  if (is_keyword(text, "inherit")) {
    style.*kMember = parent.*kMember;
    return true;
  }
  auto value = read_all(text, kRead);
  if (value) style.*kMember = std::move(*value);
  return value.has_value();
}

std::span<const Property> painting_properties();
std::span<const Property> text_properties();
std::span<const Property> filter_properties();
std::span<const Property> flow_properties();

}  // namespace trapeze::svg
