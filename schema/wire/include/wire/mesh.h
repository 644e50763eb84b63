// Meshes on the wire. Differences between vertices are small, and do not change when the mesh
// scrolls, so a compressor finds them again in the next frame.
#pragma once

#include <trapeze.capnp.h>
#include <values/mesh.h>

#include <vector>

namespace trapeze::wire {

/// Each keeps its memory from one mesh to the next.
class MeshEncoder {
 public:
  void encode(const Mesh& mesh, protocol::DrawMesh::Builder out);

 private:
  std::vector<kj::byte> bytes_;
};

class MeshDecoder {
 public:
  /// The result is valid until the next call. Throws an `Error` for a list that is malformed or too
  /// long.
  Mesh decode(protocol::DrawMesh::Reader in);

 private:
  std::vector<FixedVertex> vertices_;
  std::vector<std::uint32_t> indices_;
};

}  // namespace trapeze::wire
