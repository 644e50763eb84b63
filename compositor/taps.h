#pragma once

#include <compositor/placement.h>

namespace trapeze::compositor {

/// The samples of an image that `Quality::best` takes.
struct Taps {
  double all = 0;
  double apart = 0;  ///< Those of them that are more than a pixel from their neighbours.
};

/// At least as many as `area` takes.
Taps count_taps(const Placement& placement, const Box& area);

}  // namespace trapeze::compositor
