#pragma once

#include <wire/event_queue.h>

#include <atomic>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "screen/window.h"

namespace trapeze::daemon {

/// The events that wait for one client. Any thread posts, and the client's own takes them when its
/// socket has room, so a client that does not read holds up no one.
class Mailbox final : public EventSink {
 public:
  /// Events are timed from `epoch`.
  Mailbox(std::size_t quota, Clock::time_point epoch) : queue_(quota), epoch_(epoch) {}

  void post(const Event& event) override;
  void note_rearrangement() override;

  /// Drops later kinds from now on, which an older client does not know.
  void keep_to(Event::Kind last) { last_kind_ = last; }

  /// Makes the wake-up descriptor, which a client with no window does without.
  void prepare();
  /// Readable while there is mail; none before `prepare`.
  const wire::Descriptor& wakeup() const { return *wakeup_; }
  bool has_mail() const { return has_mail_; }

  struct Mail {
    std::optional<std::string> loss;  ///< The cause, if some were dropped.
    std::vector<Event> events;
    bool is_rearranged = false;
  };
  Mail take(std::size_t most);

 private:
  static inline const wire::Descriptor kNoWakeup;

  std::mutex mutex_;
  wire::EventQueue queue_;
  bool is_rearranged_ = false;
  const Clock::time_point epoch_;
  std::atomic<Event::Kind> last_kind_ = Event::Kind::touch_up;
  std::atomic<bool> has_mail_ = false;
  const wire::Descriptor* wakeup_ = &kNoWakeup;
};

}  // namespace trapeze::daemon
