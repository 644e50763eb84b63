#pragma once

#include <trapeze/geometry.h>

#include <array>
#include <cstddef>
#include <cstdint>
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

/// The latest damage, for any number of readers who each keep their own place in it.
class DamageLog {
 public:
  void add(const Box& box) { boxes_[count_++ % boxes_.size()] = box; }

  /// What was added since `place`, which it moves to the end. It is `all` for a reader that has
  /// fallen too far behind.
  Damage read(std::uint64_t& place, const Box& all) const;

 private:
  std::array<Box, 256> boxes_;
  std::uint64_t count_ = 0;
};

}  // namespace trapeze::daemon
