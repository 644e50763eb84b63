#pragma once

#include "curve.h"
#include "polygon.h"

#include <trapeze/path.h>

#include <array>
#include <vector>

namespace trapeze::tessellation {

/// How a path reaches the pixels.
struct View {
  const Transform& transform;
  Extent extent;    ///< In device pixels. What happens outside does not matter.
  double flatness;  ///< In device pixels.
};

/// Memory that is kept from one flattening to the next.
struct FlattenScratch {
  /// How the last conic was divided. The arcs of a circle or of rounded corners are divided alike,
  /// so the processor can start on their points while it still works out their counts.
  struct Arc {
    int chords = 0;
    double weight = 0;
    std::array<Conic::Shares, kMostChords + 1> shares{};
  };

  std::vector<Point> points;  ///< Only grows.
  Arc arc;
};

/// Adds the contours of `path` to `polygon`, their curves replaced by chords.
void flatten(const Path& path, const View& view, FlattenScratch& scratch, Polygon& polygon);

}  // namespace trapeze::tessellation
