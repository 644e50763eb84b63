#pragma once

#include <wire/message.h>

#include <deque>
#include <functional>

#include "devices/display/link.h"

namespace trapeze::display {

/// A link that never waits to send, tells the daemon that the client is alive, and ends when the
/// daemon falls silent.
class Lifeline {
 public:
  /// How long a daemon may say nothing: to a new link, or on one that it has taken.
  static constexpr std::chrono::seconds kSilence{3};

  explicit Lifeline(const std::string& address);

  const Terms& terms() const { return link_.terms(); }
  int descriptor() const { return link_.descriptor(); }
  bool has_ended() const { return link_.has_ended(); }
  std::size_t unsent_bytes() const { return unsent_bytes_; }

  /// Sends what the socket has room for, and keeps the rest.
  void send(const wire::Message& message);
  bool receive(Listener& listener);
  void end(const std::string& cause, Listener& listener) { link_.end(cause, listener); }

  /// What to wait for, and until when, before the next `tend`. Replies count only if `listens`.
  pollfd watch(bool listens) const;
  Deadline next_beat() const { return next_beat_; }
  /// Does all that is due, without waiting.
  void tend(Listener& listener);
  /// Tends it until `is_done`, or it ends.
  void tend_until(const std::function<bool()>& is_done, Listener& listener);

  /// Drops the messages that it has not begun to send.
  void drop_unsent();
  /// Has the daemon close the windows now. It waits only briefly for that, and then ends.
  void leave();

 private:
  void flush();

  Link link_;
  std::deque<wire::Message> unsent_;
  std::size_t sent_of_first_ = 0;
  std::size_t unsent_bytes_ = 0;
  Deadline next_beat_;
  int silent_beats_ = 0;
};

}  // namespace trapeze::display
