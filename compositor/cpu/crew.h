#pragma once

#include <trapeze/geometry.h>

#include <atomic>
#include <functional>
#include <memory>

namespace trapeze::compositor::cpu {

/// The threads that share large requests. They start with the first one, and sleep in between.
class Crew {
 public:
  /// At most one for each core, which is also what 0 means.
  explicit Crew(int threads);
  ~Crew();

  /// Whether `area` has enough work to pay for waking them. Costly pixels take several times as
  /// long as one colour drawn `over`.
  bool is_worth_it(const Box& area, bool costly) const {
    return threads_ != 1 && area.width() * area.height() >= (costly ? 1 << 15 : 1 << 18);
  }

  /// Calls `draw` for strips of rows that make up `area`, on this thread and the others. Returns
  /// false at once if they are busy, since a client should not wait for another's drawing.
  bool share(const Box& area, const std::function<void(const Box&)>& draw);

 private:
  struct Pool;

  int threads_;
  std::atomic_flag busy_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace trapeze::compositor::cpu
