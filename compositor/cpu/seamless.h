#pragma once

#include "cpu/task.h"

#include <vector>

namespace trapeze::compositor::cpu {

/// What a pixel of a seamless surface has come to.
struct Mean {
  rasterizer::Place place;
  Premultiplied color;
};

/// Draws a job on the samples of its seamless target, wherever they differ within a pixel. A
/// geometry that does not cover samples is in the task's stencil.
///
/// Returns true if it has drawn the target's pixels too, which it never does if threads are to
/// share those. Otherwise it has left them alone. Ordinary drawing of the task is then right for
/// all but those whose means it has listed.
bool draw_samples(const Task& task, const Job& job, bool is_shared, std::vector<Mean>& means);

}  // namespace trapeze::compositor::cpu
