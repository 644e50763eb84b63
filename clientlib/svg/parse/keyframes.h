#pragma once

#include "css.h"
#include "document.h"

namespace trapeze::svg {

/// A file's `@keyframes` rules, as far as a still picture needs them: a drawing is shown as it
/// stands when its animations have ended.
class Keyframes {
 public:
  explicit Keyframes(Document& document) : document_(document) {}

  /// Adds a rule of the style sheet in `where`. It replaces any other of that name.
  void add(const Element& where, std::string_view name, std::string_view body);

  bool empty() const { return by_name_.empty(); }

  /// What the animations of `element` hold at their end, the weakest first. An animation with no
  /// end is left out, with a warning.
  std::vector<Declaration> held_by(const Element& element) const;

 private:
  struct Ends {
    std::vector<Declaration> first;
    std::vector<Declaration> last;
  };

  Document& document_;
  std::unordered_map<std::string_view, Ends> by_name_;
};

}  // namespace trapeze::svg
