#include "inbox.h"

#include <wire/event.h>
#include <wire/failure.h>

#include <algorithm>
#include <utility>

namespace trapeze::display {

using std::chrono::microseconds;

void Inbox::post(Event event) {
  // No clock has run for a century, and a time that says so must not overflow.
  event.time = std::clamp<microseconds>(event.time, {}, std::chrono::years(100));
  if (!shift_) shift_ = epoch_ ? now() - event.time : microseconds();
  if (!epoch_) epoch_ = Clock::now() - event.time;
  event.time = latest_ = std::max(latest_, event.time + *shift_);
  held_.note(event);
  events_.push(event);
}

void Inbox::announce(Event event) {
  event.time = latest_ = std::max(latest_, now());
  held_.note(event);
  events_.push(event);
}

void Inbox::release_input() {
  for (const Event& release : held_.releases()) announce(release);
}

void Inbox::post(protocol::Reply::Reader reply, std::uint64_t serial) {
  replies_.add(reply).setSerial(serial);
}

protocol::Reply::Builder Inbox::add_reply(std::uint64_t serial) {
  auto reply = replies_.add();
  reply.setSerial(serial);
  return reply;
}

bool Inbox::deliver(Listener& listener) {
  if (!has_news()) return false;
  if (terms_) listener.on_terms(*std::exchange(terms_, std::nullopt));
  if (const auto loss = events_.take_loss())
    wire::encode(wire::kEventsRequest, ErrorKind::quota, loss->c_str(), add_reply(0).initError());
  while (const auto event = events_.pop()) listener.on_event(*event);
  try {
    replies_.drain([&](protocol::Reply::Reader reply) { listener.on_reply(reply); });
  } catch (const Error& error) {
    end({ErrorKind::lost_connection, std::string("a reply is broken: ") + error.what()});
  }
  if (end_) listener.on_end(*std::exchange(end_, std::nullopt), false);
  ring();
  return true;
}

microseconds Inbox::now() {
  if (!epoch_) epoch_ = Clock::now();
  return std::chrono::duration_cast<microseconds>(Clock::now() - *epoch_);
}

}  // namespace trapeze::display
