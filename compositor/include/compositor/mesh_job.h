#pragma once

#include <compositor/job.h>
#include <values/mesh.h>

namespace trapeze::compositor {

/// A mesh that has passed every check.
struct MeshJob {
  const Mesh& mesh;
  PixelBuffer& target;
  const PixelBuffer* texture;  ///< Null for none. It is not the target.
  Box area;                    ///< Inside the target, and not empty.
  double work;                 ///< In the units of a `Budget`.
  const Cancellation* cancellation;
};

}  // namespace trapeze::compositor
