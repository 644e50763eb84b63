#pragma once

#include <trapeze.capnp.h>

#include <memory>
#include <optional>
#include <vector>

#include "shared_state.h"

namespace trapeze::daemon {

/// What one connection has seen of the display by `follow`.
///
/// It gets what has changed when it asks, so one that asks seldom gets fewer and larger changes,
/// and nothing queues up for it.
class Follower {
 public:
  explicit Follower(const SharedState& shared) : shared_(shared) {}

  /// Waits for a change, and returns the boxes of `picture` that it has touched, if one came.
  /// Throws an `Error` if the window does not show.
  std::optional<std::vector<Box>> wait(protocol::Follow::Reader in);
  /// Describes that change.
  void describe(std::span<const Box> boxes, protocol::View::Builder out);

  const Image& picture() const { return view_.picture; }

 private:
  const SharedState& shared_;
  View view_;
  std::optional<std::uint64_t> changes_;
  std::shared_ptr<const Cursor> cursor_;
  Clock::time_point next_refresh_;
};

}  // namespace trapeze::daemon
