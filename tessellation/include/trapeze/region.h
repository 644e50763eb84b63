#pragma once

#include <trapeze/api.h>
#include <trapeze/path.h>
#include <trapeze/pen.h>
#include <trapeze/trapezoid.h>

#include <memory>
#include <span>
#include <vector>

namespace trapeze {

/// The points of a level line with `left <= x < right`.
struct Span {
  double left = 0;
  double right = 0;

  friend constexpr bool operator==(Span, Span) = default;
};

/// A set of points in the plane: those that a canvas would cover, so top and left edges are in.
/// Immutable and cheap to copy.
///
/// It reaches 32767 units from the origin, in steps of 1/65536. Set operations round nothing.
/// Making one throws an `Error` for NaN and for a negative size.
class TRAPEZE_API Region {
 public:
  /// How far a flattened curve may stray unless told otherwise: as far as on a new canvas.
  static constexpr double kFlatness = 0.1;

  /// No points.
  Region() = default;
  explicit Region(const Rect& rect);
  /// The inside of `path`, each contour closed.
  explicit Region(Path path, FillRule rule = FillRule::nonzero, double flatness = kFlatness);
  static Region ellipse(Point center, Point radii, double flatness = kFlatness);
  static Region polygon(std::span<const Point> corners, FillRule rule = FillRule::nonzero);
  /// The points that `pen` passes over along `path`.
  static Region stroke(Path path, Pen pen, double flatness = kFlatness);

  /// The points in either, in both, in only the first, and in only one.
  friend TRAPEZE_API Region operator|(const Region& a, const Region& b);
  friend TRAPEZE_API Region operator&(const Region& a, const Region& b);
  friend TRAPEZE_API Region operator-(const Region& a, const Region& b);
  friend TRAPEZE_API Region operator^(const Region& a, const Region& b);
  Region& operator|=(const Region& other) { return *this = *this | other; }
  Region& operator&=(const Region& other) { return *this = *this & other; }
  Region& operator-=(const Region& other) { return *this = *this - other; }
  Region& operator^=(const Region& other) { return *this = *this ^ other; }

  /// Its image under `transform`. Curves are flattened afresh, unless a set operation came between.
  [[nodiscard]] Region transformed(const Transform& transform) const;

  bool empty() const { return trapezoids().empty(); }
  /// Whether it fills its convex hull, but for the rounding of corners. An empty region does.
  bool is_convex() const;
  /// Whether it fills its bounds. An empty region does.
  bool is_rectangular() const;
  /// The smallest upright rectangle around it; `Rect{}` if it is empty.
  Rect bounds() const;

  /// Whether a sample at `point` is inside.
  bool contains(Point point) const;
  bool contains(const Region& other) const { return (other - *this).empty(); }
  /// Whether they have the same points, however each was made.
  friend bool operator==(const Region& a, const Region& b) { return (a ^ b).empty(); }

  /// What is inside at the height `y`, from left to right. No two spans touch.
  std::vector<Span> spans(double y) const;
  /// The pixels of `within` whose centres are inside, as boxes one pixel high, in reading order.
  std::vector<Box> pixels(const Box& within) const;

  /// Exactly its points. They do not overlap, and are valid while any copy of the region lives.
  std::span<const Trapezoid> trapezoids() const;
  /// An outline that either rule fills. It is the path that made the region, curves and all, if
  /// that is such an outline; otherwise straight, with its corners rounded as any path's are.
  Path path() const;

 private:
  struct TRAPEZE_LOCAL Figure;
  struct TRAPEZE_LOCAL Body;

  TRAPEZE_LOCAL Region(std::shared_ptr<const Figure> figure, const Transform& transform);

  std::shared_ptr<const Body> body_;
};

}  // namespace trapeze
