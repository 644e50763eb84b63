#pragma once

#include "convolver.h"
#include "dash.h"
#include "hairline.h"
#include "pen_polygon.h"
#include "polygon.h"
#include "trace.h"

#include <trapeze/pen.h>

#include <span>
#include <vector>

namespace trapeze::tessellation {

/// Outlines a stroke as the convolution of the path with a polygonal pen: the path, moved out to
/// either side, alternates with the parts of the pen that come into play where the path turns.
///
/// The outline is a sum of pieces that all wind the same way, one for each segment, join and cap.
/// So the nonzero rule gives their union, with no holes where the pen is wider than the curve is
/// round. It is built in the path's coordinates and then transformed, which makes the pen an
/// ellipse. A brush goes to the `Convolver`, and a pen too thin for the samples gains a `Hairline`.
class Stroker {
 public:
  /// Adds the outline to `polygon`.
  void stroke(const Path& path, const Pen& pen, const View& view, Depth depth, Polygon& polygon);

 private:
  using Side = std::vector<Point>;

  void stroke_with_circle(const Path& path, Depth depth);
  void stroke_with_brush(const Path& path, Depth depth);
  void follow(const Path& path, double reach, double alignment, const ContourSink& sink);
  std::span<const Point> spine_of(std::span<const Segment> contour);

  void outline(std::span<const Segment> contour, bool closed);
  void add_body(const Segment& segment);
  void add_join(const Segment& in, const Segment& out, double room);
  void add_cap(Side& side, const Point& end, const Point& heading);
  void add_arc(Side& side, const Point& center, const Point& from, const Point& to, int turn);
  void emit(Side& loop);

  const Pen* pen_ = nullptr;
  const View* view_ = nullptr;
  Polygon* polygon_ = nullptr;
  double radius_ = 0;
  double scale_ = 0;      ///< The most pixels that one of the path's units covers.
  double tolerance_ = 0;  ///< In the path's units.

  Dasher dasher_;
  PenPolygon pen_polygon_;
  Convolver convolver_;
  Hairline hairline_;
  TraceScratch scratch_;
  std::vector<Point> spine_;
  Side left_;
  Side right_;
};

}  // namespace trapeze::tessellation
