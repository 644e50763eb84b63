// The sample rule, one sample at a time.
#pragma once

#include <trapeze/composite.h>
#include <trapeze/path.h>
#include <values/outline.h>

#include <span>
#include <vector>

namespace trapeze::reference {

/// How many samples of each pixel of a box are inside, row by row.
using Counts = std::vector<int>;
using Contour = std::vector<FixedPoint>;

/// Contours in the form that a device takes them.
class OwnedOutline {
 public:
  OwnedOutline(std::span<const Contour> polygon, FillRule rule, int heavy = 0);
  OwnedOutline(const OwnedOutline&) = delete;
  OwnedOutline& operator=(const OwnedOutline&) = delete;

  const Outline* get() const { return &outline_; }

 private:
  Contour corners_;
  std::vector<std::uint32_t> ends_;
  Outline outline_;
};

/// The same polygon with no weights: 16 copies of each of its last `heavy` contours.
std::vector<Contour> unweighted(std::span<const Contour> polygon, int heavy);

/// The samples in a pixel.
int samples_per_pixel(Depth depth);

/// Summed over the trapezoids, without saturation.
Counts count_samples(std::span<const Trapezoid> trapezoids, const Box& box,
                     Depth depth = Depth::eight);

/// Inside a polygon under a fill rule.
Counts count_samples(std::span<const Contour> polygon, FillRule rule, const Box& box,
                     Depth depth = Depth::eight);

/// How many of the trapezoids hold a point.
int count_at(std::span<const Trapezoid> trapezoids, FixedPoint point);

}  // namespace trapeze::reference
