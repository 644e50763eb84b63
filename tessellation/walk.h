#pragma once

#include "curve.h"
#include "extent.h"

#include <trapeze/path.h>

namespace trapeze::tessellation {

/// Takes a visitor along a path whose points `map` moves. For each contour it calls `move(point)`,
/// then `line(end)`, `curve(Cubic)` or `curve(Conic)` for each segment, then `end_contour(closed)`.
template <typename Map, typename Visitor>
void walk(const Path& path, const Map& map, Visitor& visitor) {
  const Point* next = path.points().data();
  const double* weight = path.weights().data();
  Point current;
  bool open = false;
  for (const Path::Verb verb : path.verbs()) {
    switch (verb) {
      case Path::Verb::move:
        if (open) visitor.end_contour(false);
        open = true;
        visitor.move(current = map(*next++));
        break;
      case Path::Verb::line:
        visitor.line(current = map(*next++));
        break;
      case Path::Verb::quadratic:
      case Path::Verb::arc: {
        const Conic conic{current, map(next[0]), map(next[1]),
                          verb == Path::Verb::arc ? *weight++ : 1};
        visitor.curve(conic);
        current = conic.end;
        next += 2;
        break;
      }
      case Path::Verb::cubic: {
        const Cubic cubic{current, map(next[0]), map(next[1]), map(next[2])};
        visitor.curve(cubic);
        current = cubic.end;
        next += 3;
        break;
      }
      case Path::Verb::close:
        open = false;
        visitor.end_contour(true);
        break;
    }
  }
  if (open) visitor.end_contour(false);
}

}  // namespace trapeze::tessellation
