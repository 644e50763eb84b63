#pragma once

#include <trapeze/geometry.h>

#include <cstddef>
#include <utility>
#include <vector>

namespace trapeze::daemon {

/// The pixels that may have changed, as a few boxes that do not overlap.
class Damage {
 public:
  /// Past this many boxes, the work for each one outweighs the pixels that it saves.
  static constexpr std::size_t kMostBoxes = 8;

  /// The boxes then cover `box` too, and perhaps more.
  void add(Box box);

  const std::vector<Box>& boxes() const { return boxes_; }
  /// Returns the boxes, and leaves no damage.
  std::vector<Box> take() { return std::exchange(boxes_, {}); }

 private:
  std::vector<Box> boxes_;
};

}  // namespace trapeze::daemon
