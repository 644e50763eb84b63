#pragma once

#include <trapeze/event.h>
#include <wire/bell.h>

#include <cstddef>
#include <deque>
#include <optional>
#include <string>

namespace trapeze::wire {

/// Events that wait for an application, on either side of the socket, within a quota.
///
/// A run of moves, turns of the wheel, sizes or frames becomes one event, so an application that
/// falls behind finds the present, and not the way there. A run of changes of focus becomes at most
/// three.
class EventQueue {
 public:
  explicit EventQueue(std::size_t quota) : quota_(quota) {}

  /// Past the quota, drops all but a `close`.
  void push(const Event& event);
  /// Says that another queue has dropped some.
  void note_loss();

  /// Whether `take_loss` or `pop` would give something.
  bool has_news() const { return lost_ || !events_.empty(); }
  /// What to tell the application, if events were dropped since the last call.
  std::optional<std::string> take_loss();
  std::optional<Event> pop();

  /// A descriptor that is readable while there is news. The first call makes it, or throws.
  const Descriptor& wakeup() { return bell_.descriptor(); }
  /// Keeps it readable for a reason that the queue does not know, or no longer.
  void hold_wakeup(bool held);

 private:
  void update_wakeup() { bell_.set(held_ || has_news()); }

  std::size_t quota_;
  std::deque<Event> events_;
  bool lost_ = false;
  bool held_ = false;
  Bell bell_;
};

}  // namespace trapeze::wire
