#pragma once

#include <trapeze/fixed.h>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

namespace trapeze::tessellation {

/// The next y at which each of some numbered things needs attention.
///
/// It is a tournament: each node holds the earlier of its two children. Unlike a heap it takes the
/// same steps whatever the values, and a sweep's values are too random for a processor to guess
/// branches on.
class EventQueue {
 public:
  /// Later than any corner of a polygon.
  static constexpr Fixed kNever{std::numeric_limits<std::int32_t>::max()};

  void clear() { nodes_.assign(2 * (leaves_ = 4), kIdle); }

  /// Allows one more number, which is the count so far.
  void make_room(std::uint32_t id) {
    if (id < leaves_) return;
    nodes_.resize(4 * leaves_, kIdle);
    std::copy_n(nodes_.data() + leaves_, leaves_, nodes_.data() + 2 * leaves_);
    leaves_ *= 2;
    for (std::size_t node = leaves_ - 1; node > 0; --node)
      nodes_[node] = std::min(nodes_[2 * node], nodes_[2 * node + 1]);
  }

  std::uint32_t first() const { return static_cast<std::uint32_t>(nodes_[1]); }
  Fixed first_y() const { return {static_cast<std::int32_t>(nodes_[1] >> 32)}; }

  void set(std::uint32_t id, Fixed y) {
    std::int64_t* const nodes = nodes_.data();
    std::int64_t earliest = std::int64_t{y.raw} << 32 | id;
    std::size_t node = leaves_ + id;
    for (; node > 1; node /= 2) {
      nodes[node] = earliest;
      earliest = std::min(earliest, nodes[node ^ 1]);
    }
    nodes[1] = earliest;
  }

 private:
  static constexpr std::int64_t kIdle = std::numeric_limits<std::int64_t>::max();

  std::vector<std::int64_t> nodes_;  ///< A y above a number. The root is at 1.
  std::size_t leaves_ = 0;
};

}  // namespace trapeze::tessellation
