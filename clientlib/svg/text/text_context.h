#pragma once

#include "font_faces.h"
#include "svg/limits/text.h"
#include "svg/style/scope.h"

#include <map>

namespace trapeze::svg {

/// `length` within that limit, and zero for NaN.
double bounded(double length);

/// What a style says of shaping, but for the direction and the writing.
TextOptions text_options_of(const Scope& scope);

/// What all the text of a document draws on: its fonts, and a finite supply of characters.
class TextContext {
 public:
  explicit TextContext(Document& document) : document_(document), faces_(document) {}

  Document& document() const { return document_; }

  /// The font that `style` asks for. Nothing, with a warning, if there are no fonts.
  std::optional<Font> font(const Element& element, const Style& style);

  /// Looks over glyphs that are to be drawn. It warns of the first that is missing, and throws once
  /// the document has used more than `limits::kTypefaces`.
  void inspect(const Element& element, const Text& text);

  /// Throws once the document has used more than `limits::kCharacters`.
  void spend(const Element& element, std::size_t characters);

 private:
  /// All that picks a font, but for its size.
  using Choice = std::tuple<const File*, std::string_view, FontStyle, std::string_view, bool, bool>;

  const Font* find(const Element& element, const Style& style);

  Document& document_;
  FontFaces faces_;
  std::map<Choice, Font> fonts_;  // At size 1.
  std::set<const void*> typefaces_;
  bool has_fonts_ = true;
  std::size_t searches_ = 0;
  std::size_t characters_ = 0;
};

}  // namespace trapeze::svg
