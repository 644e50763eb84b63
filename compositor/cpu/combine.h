#pragma once

#include "cpu/task.h"

#include <cstdint>

namespace trapeze::compositor::cpu {

/// The operands of some rows of whole cells. All but the coverage are laid out as the strip of
/// `box`.
struct Rows {
  Box box;
  const std::uint32_t* coverage;
  int coverage_stride;
  Encoding coverage_encoding;
  const std::uint32_t* source;
  const std::uint32_t* mask;
  const std::uint32_t* clip;
};

/// Applies the task's operator to those pixels of the rows that lie in its area.
void combine(const Task& task, const Rows& rows);

}  // namespace trapeze::compositor::cpu
