#pragma once

#include "cpu/task.h"

#include <cstdint>
#include <vector>

namespace trapeze::compositor::cpu {

/// Rows of premultiplied pixels to fill: those of whole cells.
struct Strip {
  Box box;
  std::uint32_t* pixels;  ///< `box.width()` of them to a row.
};

/// Samples `input` into a strip that lies within the cells of `area`.
void fetch(const Input& input, const Box& area, const Strip& strip,
           std::vector<std::int32_t>& stops);

}  // namespace trapeze::compositor::cpu
