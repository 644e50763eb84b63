#pragma once

#include <trapeze/composite.h>

#include <cstdint>
#include <unordered_set>

namespace trapeze {

/// Numbers the surfaces and shapes of one device. Every clip and group takes a number, so a busy
/// application uses up 32 bits in a day. The count then starts over, and skips those still in use.
class IdPool {
 public:
  template <typename Id>
  Id next() {
    do {
      has_wrapped_ |= ++last == 0;
    } while (has_wrapped_ && (last == 0 || in_use_.contains(key(Id{last}))));
    return Id{last};
  }

  template <typename Id>
  void hold(Id id) {
    in_use_.insert(key(id));
  }
  /// Returns whether it was held.
  template <typename Id>
  bool release(Id id) {
    return in_use_.erase(key(id)) > 0;
  }

  std::uint32_t last = 0;

 private:
  // An application that picks its own numbers may give a surface and a shape the same.
  static std::uint64_t key(SurfaceId id) { return static_cast<std::uint64_t>(id) << 1; }
  static std::uint64_t key(ShapeId id) { return static_cast<std::uint64_t>(id) << 1 | 1; }

  bool has_wrapped_ = false;
  std::unordered_set<std::uint64_t> in_use_;
};

}  // namespace trapeze
