#include "mailbox.h"

namespace trapeze::daemon {

void Mailbox::post(const Event& event) {
  if (event.kind > last_kind_) return;
  const std::lock_guard lock(mutex_);
  Event timed = event;
  timed.time = clock_.elapsed();
  ++posted_;
  has_mail_ = true;
  queue_.push(timed);
}

void Mailbox::note_rearrangement() {
  const std::lock_guard lock(mutex_);
  has_mail_ = is_rearranged_ = true;
  queue_.hold_wakeup(true);
}

void Mailbox::ask(Question question) {
  const std::lock_guard lock(mutex_);
  question_ = question;
  has_mail_ = true;
  queue_.hold_wakeup(true);
}

void Mailbox::prepare() {
  const std::lock_guard lock(mutex_);
  wakeup_ = &queue_.wakeup();
}

Mailbox::Mail Mailbox::take(std::size_t most) {
  const std::lock_guard lock(mutex_);
  Mail mail{.loss = queue_.take_loss(), .is_rearranged = std::exchange(is_rearranged_, false)};
  queue_.hold_wakeup(false);
  while (mail.events.size() < most) {
    std::optional<Event> event = queue_.pop();
    if (!event) break;
    mail.events.push_back(std::move(*event));
  }
  has_mail_ = queue_.has_news();
  if (!has_mail_) mail.question = std::exchange(question_, Question::none);
  return mail;
}

}  // namespace trapeze::daemon
