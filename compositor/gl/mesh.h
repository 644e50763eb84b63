#pragma once

#include <compositor/mesh_job.h>

#include "gl/batch.h"

namespace trapeze::compositor::gl {

/// Adds a mesh to the batch. Throws `Unsupported` for more than a shader can be trusted to walk.
void add_mesh(const MeshJob& job, const Texture& target, const Texture* texture, Batch& batch);

}  // namespace trapeze::compositor::gl
