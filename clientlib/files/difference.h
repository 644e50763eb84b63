#pragma once

#include <trapeze/image.h>

#include <cstdint>
#include <span>
#include <string>

namespace trapeze {

/// How two pictures differ, where they overlap. They outlive it.
class Difference {
 public:
  /// Pixels agree if no channel is off by more than `tolerance`, or if they lie in an ignored box.
  Difference(const Image& first, const Image& second, int tolerance = 0,
             std::span<const Box> ignored = {});

  /// Whether they have one size, and all their pixels agree.
  bool is_none() const { return first_.size() == second_.size() && beyond_ == 0; }
  /// In words.
  std::string summary() const;
  /// Red beyond the tolerance and yellow within it, over a pale copy of the first picture. What
  /// only one of them covers is red too, and ignored boxes are blue.
  Image map() const;

 private:
  bool is_ignored(int x, int y) const;
  int distance_at(int x, int y) const;

  const Image& first_;
  const Image& second_;
  int tolerance_;
  std::span<const Box> ignored_;
  Box overlap_;
  std::int64_t beyond_ = 0;
  int largest_ = 0;
  Offset worst_;
};

}  // namespace trapeze
