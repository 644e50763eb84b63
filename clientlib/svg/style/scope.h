#pragma once

#include "style.h"

namespace trapeze::svg {

struct Context;

/// What an element takes from where it is used.
struct Scope {
  const Style& style;
  Point viewport;  ///< Its size, in the user's coordinates.
  /// Inside a clip path only geometry counts, and it is painted opaque.
  bool in_clip_path = false;
  Transform to_page;  ///< From the user's coordinates to the drawing's pixels.
  Context* context = nullptr;

  Measures measures() const { return style.measures(viewport); }
  /// The same place, for an element with another style.
  Scope with(const Style& other) const { return {other, viewport, in_clip_path, to_page, context}; }
  /// The same, with coordinates that `transform` maps to these.
  Scope under(const Transform& transform) const {
    return {style, viewport, in_clip_path, to_page * transform, context};
  }
};

/// The `use` element, or the marked shape, whose paints `context-fill` and `context-stroke` mean.
struct Context {
  const Scope& scope;
  Rect box;
  bool lends_server = false;  ///< Whether one was taken that depends on where it lies.
};

/// Whether its conditional attributes let `element` be drawn.
bool meets_conditions(const Element& element, const Document& document);

}  // namespace trapeze::svg
