#pragma once

#include <trapeze.capnp.h>
#include <trapeze/geometry.h>

#include <cstdint>
#include <unordered_map>

namespace trapeze::display {

/// Finds the drawing that leaves no trace, as a compiler finds dead stores. It is shown requests
/// that a daemon has taken, the newest first.
///
/// A request is dead if all that it can change is covered later, or freed, before anything live
/// reads it. So when each frame begins with an opaque background, all but the last frame are dead,
/// and with them the clips and groups that they were drawn through.
class Liveness {
 public:
  bool is_dead(protocol::Request::Reader request);

 private:
  /// What the later requests do with a surface.
  struct Future {
    Box covered;  ///< One box of pixels that do not matter any more.
    bool is_presented = false;
  };

  bool is_dead(protocol::Composite::Reader request);
  bool is_dead(protocol::DrawMesh::Reader request);
  bool is_dead(protocol::WritePixels::Reader request);
  void cover(std::uint32_t surface, const Box& box);
  void read(std::uint32_t surface) { futures_[surface].covered = {}; }

  std::unordered_map<std::uint32_t, Future> futures_;
};

}  // namespace trapeze::display
