#pragma once

#include "scanner.h"
#include "xml.h"

#include <unordered_map>
#include <unordered_set>

namespace trapeze::svg {

/// A parsed file while it is resolved: its elements, what is wrong with it, and what it may cost.
class Document {
 public:
  Document(std::string_view text, std::string_view name);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  const Element& root() const { return elements_.front(); }

  /// The element that `from` refers to by `url`. Null, with a warning, if it is not in this file.
  const Element* follow(const Element& from, std::string_view url);

  /// An attribute's value. Nothing if it is absent or, with a warning, if `read` rejects it.
  template <typename Read>
  auto get(const Element& element, std::string_view name, const Read& read) {
    const auto text = element.attribute(name);
    const bool is_given = text && trimmed(*text) != "auto";
    auto value = is_given ? read_all(*text, read) : std::nullopt;
    if (is_given && !value) warn_invalid(element, {name, *text});
    return value;
  }

  /// Records a warning, unless there is one about `topic` already.
  void warn(const Element& where, std::string_view topic, std::string_view message);
  void warn_unsupported(const Element& where, std::string_view feature);
  void warn_invalid(const Element& where, const Declaration& declaration);
  void warn_cycle(const Element& where);
  std::vector<std::string> take_warnings() { return std::move(warnings_); }

  /// Throws an `Error` that names the file and the line.
  [[noreturn]] void fail(const Element& where, std::string_view message) const;

  /// Accounts for one more use of `element`, and of `extra_bytes` that it inherits. Throws once
  /// references have copied too much.
  void charge(const Element& element, std::size_t extra_bytes = 0);

 private:
  std::string name_;
  std::deque<Element> elements_;
  std::unordered_map<std::string_view, const Element*> by_id_;
  std::unordered_set<std::string> warned_topics_;
  std::vector<std::string> warnings_;
  std::size_t bytes_left_;
};

}  // namespace trapeze::svg
