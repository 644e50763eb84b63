#pragma once

#include <wire/batch.h>
#include <wire/bell.h>
#include <wire/event_queue.h>

#include <chrono>
#include <optional>

#include "devices/display/channel.h"
#include "held_input.h"

namespace trapeze::display {

/// What waits for the application's thread, whichever daemon or thread it came from.
class Inbox {
 public:
  explicit Inbox(std::size_t event_quota) : events_(event_quota) {}

  /// Takes a daemon's event. Each daemon's clock starts anew, so times are shifted to run on.
  void post(Event event);
  /// The next such event is from another daemon.
  void change_clocks() { shift_.reset(); }
  /// Makes up an event, at the present time.
  void announce(Event event);
  /// Announces the end of all that the user is holding.
  void release_input();

  /// The daemon has dropped some.
  void note_loss() { events_.note_loss(); }

  void post(protocol::Reply::Reader reply, std::uint64_t serial);
  /// A blank reply, which is valid until the next call.
  protocol::Reply::Builder add_reply(std::uint64_t serial);
  void post(const Terms& terms) { terms_ = terms; }
  void end(const Error& cause) { end_ = cause; }

  /// Hands over everything, and returns whether there was anything.
  bool deliver(Listener& listener);
  /// Readable from a `ring` that finds something until the next `deliver`.
  int bell() { return bell_.descriptor().get(); }
  void ring() { bell_.set(has_news()); }

 private:
  using Clock = std::chrono::steady_clock;

  bool has_news() const { return events_.has_news() || !replies_.empty() || terms_ || end_; }
  std::chrono::microseconds now();

  wire::EventQueue events_;
  wire::ReplyBatch replies_;
  std::optional<Terms> terms_;
  std::optional<Error> end_;
  wire::Bell bell_;

  HeldInput held_;
  std::optional<std::chrono::microseconds> shift_;
  std::optional<Clock::time_point> epoch_;  // Of the clock that the application sees.
  std::chrono::microseconds latest_{};
};

}  // namespace trapeze::display
