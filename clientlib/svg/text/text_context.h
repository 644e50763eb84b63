#pragma once

#include "svg/limits/text.h"
#include "svg/style/scope.h"

#include <map>

namespace trapeze::svg {

/// `length` within that limit, and zero for NaN.
double bounded(double length);

/// What all the text of a document draws on: its fonts, and a finite supply of characters.
class TextContext {
 public:
  TextContext(Document& document, FontSet set) : document_(document), set_(std::move(set)) {}

  Document& document() const { return document_; }

  /// The font that `style` asks for. Nothing, with a warning, if there are no fonts.
  std::optional<Font> font(const Element& element, const Style& style);

  /// Throws once the document has used more than `limits::kCharacters`.
  void spend(const Element& element, std::size_t characters);

 private:
  const Font* find(const Element& element, std::string_view families, const FontStyle& style);

  Document& document_;
  FontSet set_;
  std::map<std::pair<std::string_view, FontStyle>, Font> fonts_;  // At size 1.
  bool has_fonts_ = true;
  std::size_t searches_ = 0;
  std::size_t characters_ = 0;
};

}  // namespace trapeze::svg
