#pragma once

#include "polygon.h"

#include <trapeze/path.h>

#include <vector>

namespace trapeze::tessellation {

/// How a path reaches the pixels.
struct View {
  const Transform& transform;
  Extent extent;    ///< In device pixels. What happens outside does not matter.
  double flatness;  ///< In device pixels.
};

/// Adds the contours of `path` to `polygon`, their curves replaced by chords.
void flatten(const Path& path, const View& view, std::vector<Point>& scratch, Polygon& polygon);

}  // namespace trapeze::tessellation
