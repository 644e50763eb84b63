#pragma once

#include <deque>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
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

struct File;

/// An element of SVG's namespace, or any element inside a `foreignObject`.
struct Element {
  std::string name;  ///< Without a prefix.
  /// Those in no namespace, `xlink:href` as `href`, `xml:space` and `xml:lang`.
  std::vector<Attribute> attributes;
  std::string text;  ///< The characters before its first child, in UTF-8.
  std::string tail;  ///< Those between its end and the next sibling.
  const File* file = nullptr;
  std::size_t line = 0;
  bool is_foreign = false;

  const Element* parent = nullptr;
  std::size_t index = 0;  ///< Among its siblings.
  std::vector<const Element*> children;

  /// What CSS says of it, the weakest first. `cascade` sets it.
  std::vector<Declaration> declarations;
  /// The values that animation elements leave it with, which override attributes and CSS.
  std::vector<Declaration> frozen;
  mutable bool is_used = false;  ///< From then on, each use counts as a copy.

  std::optional<std::string_view> attribute(std::string_view wanted) const;
  /// Whether CSS may set that attribute, as it may the geometry of a shape since SVG 2.
  bool takes_geometry(std::string_view property) const;
  /// An attribute, unless CSS sets it.
  std::optional<std::string_view> value_of(std::string_view wanted) const;
};

/// An `@font-face` rule.
struct FontRule {
  const Element* where = nullptr;
  std::string base;  ///< What its relative addresses start with.
  std::vector<Declaration> descriptors;
};

/// An SVG file.
struct File {
  std::string name;
  std::optional<std::filesystem::path> folder;  ///< Where its relative links start.
  bool is_image = false;

  /// In order, the root `svg` first. Those of other namespaces are left out, with all inside them,
  /// except in a `foreignObject`.
  std::deque<Element> elements;
  std::unordered_map<std::string_view, const Element*> by_id;
  std::vector<std::string> style_sheets;  ///< The links in its `<?xml-stylesheet?>` lines.
  std::vector<FontRule> font_rules;       ///< `cascade` sets them.
};

/// What all the files of a drawing have, for the limits.
struct XmlTotals {
  std::size_t elements = 0;
  std::size_t attributes = 0;
};

/// Something that is wrong on a line, and that the parser gets past.
struct XmlWarning {
  std::size_t line = 0;
  std::string message;
};

/// Fills in the elements and the style sheets of `file`. Throws an `Error` that starts with its
/// name and the line.
std::vector<XmlWarning> parse_xml(std::string bytes, File& file, XmlTotals& totals);

}  // namespace trapeze::svg
