#pragma once

#include <trapeze/geometry.h>

#include <functional>
#include <memory>
#include <mutex>

namespace trapeze::compositor::cpu {

/// The threads that share large work, a strip of rows at a time. They start with the first such
/// work, and sleep in between.
///
/// They only ever help. A caller draws each strip of its own that no helper has taken, and none of
/// anyone else's, so it never waits for another client's drawing.
class Crew {
 public:
  using DrawStrip = std::function<void(const Box&)>;
  /// The strips of one area.
  class Shift;

  /// At most one for each core, which is also what 0 means.
  explicit Crew(int threads);
  ~Crew();

  bool has_helpers() const { return threads_ != 1; }

  /// Draws the strips of `area` on this thread and on any helpers that are free.
  void share(const Box& area, DrawStrip draw) { join(*start(area, std::move(draw))); }

  /// Offers the strips of `area` to the helpers, and returns. A `join` must follow.
  [[nodiscard]] std::shared_ptr<Shift> start(const Box& area, DrawStrip draw);
  /// Draws the strips that are left, and waits for the rest. Throws what any of them threw.
  static void join(Shift& shift);

 private:
  struct Pool;
  Pool& pool();

  int threads_;
  std::once_flag started_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace trapeze::compositor::cpu
