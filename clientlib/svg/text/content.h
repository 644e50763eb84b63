#pragma once

#include "text_path.h"

#include <deque>

namespace trapeze::svg {

/// How far `baseline` lies above the alphabetic one.
double height_of(Baseline baseline, const FontMetrics& metrics);

/// A `text` element or one inside it, with all that its style decides.
struct Span {
  const Element& element;
  const Span* parent;
  Style style;
  Font font;
  FontMetrics metrics;
  TextOptions options;

  int depth = 0;                             ///< How many spans are around it.
  Baseline baseline = Baseline::alphabetic;  ///< The one that it is aligned by.
  double shift = 0;                          ///< Up: its `baseline-shift` and those around it.
  const TextPath* path = nullptr;            ///< That it or a span around it follows.
  /// The nearest span, this one included, that sets `unicode-bidi`.
  const Span* embedding = nullptr;

  /// Its characters, with those of its children.
  std::size_t begin = 0;
  std::size_t end = 0;
  std::vector<const Span*> children;

  /// How far its alphabetic baseline lies below the current text position.
  double drop() const;
};

/// A character that is left once white space has collapsed, and its entries in the position lists.
struct Character {
  std::string_view utf8;
  char32_t code = 0;
  const Span* span = nullptr;  ///< The innermost.
  std::optional<double> x;
  std::optional<double> y;
  Point nudge;  ///< `dx` and `dy`.
  double rotation = 0;
};

/// What a `text` element says, before any glyph is chosen.
struct Content {
  std::deque<Span> spans;  ///< In the document's order, so the `text` element first.
  std::deque<TextPath> paths;
  std::vector<Character> characters;

  bool is_vertical() const { return spans.front().style.vertical; }
  /// From the coordinates of a line, which runs along x, to the user's.
  Transform turn() const { return is_vertical() ? Transform{0, 1, -1, 0, 0, 0} : Transform{}; }
};

/// Reads `text`, whose style `scope` has. It has no characters if there are no fonts.
Content read_content(TextContext& text_context, const Element& text, const Scope& scope);

}  // namespace trapeze::svg
