#pragma once

#include <trapeze/api.h>
#include <trapeze/geometry.h>

#include <cmath>

// The C library's sine and arc tangent differ in their last bit from one machine to the next.
// These use only the operations that IEEE 754 defines exactly, so they may reach the pixels.

namespace trapeze {

/// The unit vector `degrees` clockwise of the x axis: cosine and sine. Quarter turns are exact.
TRAPEZE_API Point direction(double degrees);

/// The angle of `vector` clockwise of the x axis, above -180 and up to 180; 0 for no vector.
TRAPEZE_API double angle_of(Point vector);

/// The length of `vector`.
inline double length(Point vector) {
  return std::sqrt(dot(vector, vector));
}

}  // namespace trapeze
