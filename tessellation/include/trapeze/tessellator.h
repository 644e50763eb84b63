#pragma once

#include <trapeze/api.h>
#include <trapeze/composite.h>
#include <trapeze/limits.h>
#include <trapeze/path.h>
#include <trapeze/pen.h>
#include <trapeze/trapezoid.h>

#include <memory>
#include <span>

namespace trapeze {

/// How a path becomes trapezoids.
struct Tessellation {
  /// From the path's coordinates to device pixels.
  Transform transform;
  /// How far, in pixels, a flattened curve may stray. Positive; less than 1/4096 counts as that.
  double flatness = 0.1;
  /// The pixels that matter. Outside them the trapezoids may be anything.
  Box view{-limits::kSurfaceSide, -limits::kSurfaceSide, limits::kSurfaceSide,
           limits::kSurfaceSide};
  /// Whose samples a stroke must reach to stay visible and unbroken, however thin its pen.
  Depth depth = Depth::eight;
  /// Whether only the samples of that depth matter, because the trapezoids are drawn once, as they
  /// are. A path that crosses itself everywhere then takes time in proportion to its length.
  bool only_samples = false;
};

/// Turns paths into trapezoids that do not overlap. It keeps its memory, so a result is valid until
/// the next call. All calls throw an `Error` for NaN, and past the limits.
class TRAPEZE_API Tessellator {
 public:
  Tessellator();
  Tessellator(Tessellator&&) noexcept;
  Tessellator& operator=(Tessellator&&) noexcept;
  ~Tessellator();

  /// Exactly the points inside the path's flattened, fixed-point polygon, each contour closed.
  std::span<const Trapezoid> fill(const Path& path, FillRule rule = FillRule::nonzero,
                                  const Tessellation& how = {});

  /// The points that the pen passes over.
  std::span<const Trapezoid> stroke(const Path& path, const Pen& pen, const Tessellation& how = {});

  /// The rim of that stroke, in the path's coordinates. Its contours are closed and straight, and
  /// do not cross, so either rule fills it.
  Path outline(const Path& path, const Pen& pen, const Tessellation& how = {});

  /// The smallest upright rectangle around that stroke, in device pixels. `Rect{}` if it is empty.
  Rect bounds(const Path& path, const Pen& pen, const Tessellation& how = {});

  /// Whether the fill or the stroke would cover a sample at `point`, in device pixels. Nothing
  /// beyond the view is hit.
  bool hits(Point point, const Path& path, FillRule rule, const Tessellation& how = {});
  bool hits(Point point, const Path& path, const Pen& pen, const Tessellation& how = {});

 private:
  struct TRAPEZE_LOCAL Stages;
  std::unique_ptr<Stages> stages_;
};

}  // namespace trapeze
