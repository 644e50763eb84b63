#pragma once

#include "workload.h"

#include <trapeze/image.h>

#include <memory>

namespace trapeze::bench {

/// One renderer, set up for one workload on a transparent surface.
class Run {
 public:
  virtual ~Run() = default;

  /// Draws every operation, and returns once the pixels are finished. This is what is timed.
  virtual void draw() = 0;
  virtual Image picture() = 0;
};

std::unique_ptr<Run> run_trapeze(const Workload& workload);
std::unique_ptr<Run> run_pixman(const Workload& workload);

}  // namespace trapeze::bench
