#pragma once

#include "svg/parse/values.h"
#include "svg/tree/tree.h"

// CSS's basic shapes, as `clip-path` takes them.

namespace trapeze::svg {

/// The boxes of an element that a shape may be laid out in.
struct ReferenceBoxes {
  Rect fill;
  Rect stroke;
  Rect view;
};

/// Reads a basic shape, the name of a box, or both.
std::optional<Outline> read_clip_shape(Scanner& scanner, const ReferenceBoxes& boxes,
                                       const Measures& measures);

}  // namespace trapeze::svg
