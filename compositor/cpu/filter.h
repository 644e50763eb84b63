#pragma once

#include "cpu/task.h"

#include <memory>

namespace trapeze::compositor::cpu {

/// A box of an image, once its kernel or blur is applied.
std::unique_ptr<Raster> apply_filter(const Input& input, const Box& box,
                                     const Cancellation* cancellation);

}  // namespace trapeze::compositor::cpu
