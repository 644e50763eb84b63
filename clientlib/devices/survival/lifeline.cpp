#include "lifeline.h"

#include <fmt/core.h>

#include <array>

namespace trapeze::display {
namespace {

// Twice as often as the protocol asks, so that a late one does not mark the windows as stale.
constexpr std::chrono::milliseconds kBeat{500};
constexpr std::chrono::seconds kLeaveTaking{1};

class Deaf final : public Listener {
  void on_reply(protocol::Reply::Reader /*reply*/) override {}
  void on_event(const Event& /*event*/) override {}
  void on_end(const Error& /*cause*/, bool /*is_orderly*/) override {}
};

}  // namespace

Lifeline::Lifeline(const std::string& address)
    : link_(address, wire::Role::application, kSilence), next_beat_(deadline_after(kBeat)) {
  // `leave` waits for all that matters.
  link_.socket().limit_linger({});
}

void Lifeline::send(const wire::Message& message) {
  unsent_.push_back(message);
  unsent_bytes_ += message.bytes().size();
  if (unsent_.size() == 1) flush();
}

bool Lifeline::receive(Listener& listener) {
  const bool has_heard = link_.receive(listener);
  if (has_heard) silent_beats_ = 0;
  return has_heard;
}

pollfd Lifeline::watch(bool listens) const {
  // The daemon stops reading while its replies have no room.
  const int events = !unsent_.empty() ? POLLIN | POLLOUT : listens ? POLLIN : POLLRDHUP;
  return {.fd = descriptor(), .events = static_cast<short>(events)};
}

// Counting beats, not reading the clock, keeps a process that was itself stopped from blaming the
// daemon. One of version 1 has no heartbeat.
void Lifeline::tend(Listener& listener) {
  flush();
  // The bound keeps a daemon that never pauses from holding this thread.
  for (int reads = 0; reads < 64 && receive(listener);) ++reads;
  if (Deadline::clock::now() < next_beat_) return;
  next_beat_ = deadline_after(kBeat);
  if (terms().version < 2) return;
  if (++silent_beats_ > kSilence / kBeat)
    return end(fmt::format("it has been silent for {} s", kSilence.count()), listener);
  if (unsent_.empty()) send(wire::Message::heartbeat());
}

void Lifeline::tend_until(const std::function<bool()>& is_done, Listener& listener) {
  for (tend(listener); !has_ended() && !is_done(); tend(listener)) {
    std::array watched{watch(true)};
    wait_for(watched, next_beat_);
  }
}

void Lifeline::drop_unsent() {
  while (unsent_.size() > (sent_of_first_ > 0 ? 1 : 0)) {
    unsent_bytes_ -= unsent_.back().bytes().size();
    unsent_.pop_back();
  }
}

// A daemon drops the requests of a client that has gone, so this waits for it to hang up. One that
// the client reaches directly needs no word.
void Lifeline::leave() {
  if (has_ended() || terms().shares_memory || terms().version < 2) return;
  drop_unsent();
  wire::RequestBatch batch;
  batch.add().setLeave();
  send(wire::Message(batch));
  Deaf deaf;
  tend_until(
      [deadline = deadline_after(kLeaveTaking)] { return Deadline::clock::now() >= deadline; },
      deaf);
}

void Lifeline::flush() {
  while (!unsent_.empty()) {
    const std::span<const std::byte> rest = unsent_.front().bytes().subspan(sent_of_first_);
    iovec piece{const_cast<std::byte*>(rest.data()), rest.size()};
    // What a daemon that has gone would have got is dropped. `receive` meets the end.
    const std::size_t sent = link_.socket().send({&piece, 1}, {}).value_or(rest.size());
    unsent_bytes_ -= sent;
    sent_of_first_ += sent;
    if (sent < rest.size()) return;
    unsent_.pop_front();
    sent_of_first_ = 0;
  }
}

}  // namespace trapeze::display
