#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace trapeze::svg {

struct Attribute {
  std::string name;
  std::string value;
};

/// A value for a property, from an attribute or from CSS.
struct Declaration {
  std::string_view property;
  std::string_view value;
};

/// An element of SVG's namespace.
struct Element {
  std::string name;  ///< Without a prefix.
  /// Those in no namespace, `xlink:href` as `href`, `xml:space` and `xml:lang`.
  std::vector<Attribute> attributes;
  std::string text;  ///< The characters before its first child, in UTF-8.
  std::string tail;  ///< Those between its end and the next sibling.
  std::size_t line = 0;

  const Element* parent = nullptr;
  const Element* previous_sibling = nullptr;
  std::vector<const Element*> children;

  /// What CSS says of it, the weakest first. `cascade` sets it.
  std::vector<Declaration> declarations;

  std::optional<std::string_view> attribute(std::string_view wanted) const;
};

/// The elements of a document in order, the root `svg` first. Those of other namespaces are left
/// out, with all inside them. Throws an `Error` that starts with `name` and the line.
std::deque<Element> parse_xml(std::string_view text, std::string_view name);

}  // namespace trapeze::svg
