#pragma once

#include <wire/event_queue.h>

#include <atomic>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "screen/idleness.h"
#include "screen/window.h"

namespace trapeze::daemon {

/// The events that wait for one client. Any thread posts, and the client's own takes them when its
/// socket has room, so a client that does not read holds up no one.
class Mailbox final : public EventSink, public Respondent {
 public:
  Mailbox(std::size_t quota, const DisplayClock& clock) : queue_(quota), clock_(clock) {}

  void post(const Event& event) override;
  void note_rearrangement() override;

  bool can_answer() const override { return last_kind_ > Event::Kind::close; }
  void ask(Question question) override;
  std::uint64_t events_so_far() const override { return posted_; }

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
    Question question = Question::none;  ///< It comes after all of these.
  };
  Mail take(std::size_t most);

 private:
  static inline const wire::Descriptor kNoWakeup;

  std::mutex mutex_;
  wire::EventQueue queue_;
  bool is_rearranged_ = false;
  Question question_ = Question::none;
  const DisplayClock& clock_;
  std::atomic<std::uint64_t> posted_ = 0;
  std::atomic<Event::Kind> last_kind_ = Event::Kind::touch_up;
  std::atomic<bool> has_mail_ = false;
  const wire::Descriptor* wakeup_ = &kNoWakeup;
};

}  // namespace trapeze::daemon
