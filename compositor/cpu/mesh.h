#pragma once

#include "cpu/raster.h"

#include <compositor/mesh_job.h>

namespace trapeze::compositor::cpu {

/// Draws a part of a job's area, with these in place of its buffers.
void draw_triangles(const MeshJob& job, const Raster& target, const Raster* texture,
                    const Box& part);

}  // namespace trapeze::compositor::cpu
