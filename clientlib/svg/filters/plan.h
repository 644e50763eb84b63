#pragma once

#include "svg/tree/filters.h"

// Before any pixel is made, a plan finds the few that matter: forwards, where each step can paint,
// and backwards, how much of that can reach what shows.

namespace trapeze::svg::filters {

/// The pixels that filters work on. Their rows and columns run along the node's own axes.
struct Grid {
  Transform from_user;  ///< Only scales, by positive factors, and moves.
  Transform to_target;  ///< To the pixels of the canvas.
  double density = 1;   ///< Its pixels along one of the canvas's.

  /// A displacement in its pixels, within the limit.
  Point vector(Point user) const;
  /// The standard deviations of a blur, within what a device takes.
  Point deviation(const GaussianBlur& blur) const;
  /// The whole pixels from one weight of a kernel to the next.
  Offset stride(const std::optional<Point>& spacing) const;
};

/// What to do for one step. Boxes are in the grid's pixels.
struct Task {
  Box frame;     ///< Its subregion.
  Box box;       ///< What to make. If it is empty, the step is left out.
  Offset reach;  ///< How far a pixel depends on others.
  /// What it needs of its first input. A step that extends that input extends this box of it.
  Box window;
  std::size_t last_reader = 0;  ///< The step after which its result may go.
  int readers = 0;
};

struct Plan {
  Grid grid;
  std::vector<Task> tasks;  ///< One for each step. None if nothing shows.
  double work = 0;          ///< In units of one pixel copied.
};

/// The plan for the pixels `visible` of a canvas with `transform`, at `density` or, where that
/// would take too many pixels, less. Throws an `Error` past the limits.
Plan make_plan(const Filters& filters, const Transform& transform, const Box& visible,
               double density);

/// `box` with a margin on every side. An empty one stays so.
constexpr Box grown(const Box& box, Offset by) {
  return box.empty() ? Box{}
                     : Box{box.left - by.x, box.top - by.y, box.right + by.x, box.bottom + by.y};
}

}  // namespace trapeze::svg::filters
