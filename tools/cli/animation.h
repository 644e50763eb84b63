#pragma once

#include <trapeze/image.h>

#include <chrono>
#include <cstddef>
#include <vector>

namespace trapeze::cli {

/// An animated PNG that grows a frame at a time. Its size is the least that holds them all.
class Animation {
 public:
  using Time = std::chrono::milliseconds;

  /// That picture shows from time 0. All are in argb32.
  explicit Animation(Image first) : first_(std::move(first)), bounds_(Box::of(first_.size())) {}

  /// From `time` on, these pixels replace those at `origin`.
  void add(const Image& pixels, Offset origin, Time time);
  /// Roughly those of the file.
  std::size_t bytes() const { return bytes_; }

  /// The file, in which the last frame lasts until `end`.
  std::vector<std::byte> encode(Time end) const;

 private:
  struct Frame {
    Box box;
    Time time;
    std::vector<std::byte> png;
  };

  Image first_;  // It must fill the whole size, so it is compressed last.
  Box bounds_;
  std::vector<Frame> frames_;
  std::size_t bytes_ = 0;
};

}  // namespace trapeze::cli
