#pragma once

#include "text_context.h"

#include <trapeze/path_measure.h>

namespace trapeze::svg {

/// The path of a `textPath` element, as its glyphs follow it.
class TextPath {
 public:
  /// Nothing if the path has no length or, with a warning, if there is none.
  static std::optional<TextPath> read(TextContext& text_context, const Element& element,
                                      const Scope& scope);

  /// Coordinates with their origin `distance` past `startOffset`, and x along the path. Nothing
  /// beyond its ends. A loop has one whole turn, of which the share `lead` is before `startOffset`.
  std::optional<Transform> frame(double distance, double lead) const;

 private:
  explicit TextPath(PathMeasure measure) : measure_(std::move(measure)) {}

  PathMeasure measure_;
  double start_ = 0;
  bool reversed_ = false;
};

}  // namespace trapeze::svg
