#pragma once

#include "curve.h"
#include "flatten.h"

#include <trapeze/path.h>

#include <array>
#include <functional>
#include <span>
#include <vector>

namespace trapeze::tessellation {

/// A straight step of a contour that remembers which way the true curve heads at its ends. A pen
/// laid across those tangents gives a smooth outline and true caps, however wide it is.
struct Segment {
  Point from;
  Point to;
  Point start_tangent;  ///< Unit vectors.
  Point end_tangent;
  double length;  ///< Along the curve.
  bool smooth;    ///< It continues a curve, so the pen's join does not apply where it starts.

  bool is_straight() const { return start_tangent == end_tangent; }
};

/// Takes a contour: at least one segment, and whether it is closed.
using ContourSink = std::function<void(std::span<const Segment>, bool)>;

/// How closely a tracing follows its path, in the path's own units.
struct Fidelity {
  double distance;
  /// The least cosine of the angle between a segment and either of its tangents.
  double alignment;
};

/// A point of a curve.
struct Station {
  double t;
  Point point;
  Point tangent;
};

/// Memory that is kept from one tracing to the next.
struct TraceScratch {
  std::vector<Segment> segments;
  std::array<Station, kMostChords + 2> stations;
};

/// Hands each contour of `path` to `sink`, in the path's own coordinates. A contour of no length is
/// one segment that heads along the x axis. Throws an `Error` for NaN.
void trace(const Path& path, const View& view, Fidelity fidelity, TraceScratch& scratch,
           const ContourSink& sink);

}  // namespace trapeze::tessellation
