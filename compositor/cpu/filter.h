#pragma once

#include "cpu/task.h"

#include <memory>

namespace trapeze::compositor::cpu {

/// Applies an image's kernel or blur to as much of it as `area` reads, and points `input` at the
/// result. Returns that, unless the job brought it along.
std::unique_ptr<Raster> apply_filter(Input& input, const Box& area,
                                     const Cancellation* cancellation);

}  // namespace trapeze::compositor::cpu
