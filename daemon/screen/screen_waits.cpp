// The part of the screen that tests wait on: changes, idle applications and the manual clock.

#include "screen/screen.h"

#include <utility>

namespace trapeze::daemon {

using std::chrono::milliseconds;

std::uint64_t Screen::changes() const {
  const std::lock_guard lock(mutex_);
  return changes_;
}

bool Screen::wait_for_change(std::uint64_t seen, milliseconds patience) {
  std::unique_lock lock(mutex_);
  return changed_.wait_for(lock, patience, [&] { return changes_ != seen; });
}

void Screen::add_respondent(ClientId client, Respondent& respondent, WindowId window) {
  const std::lock_guard lock(mutex_);
  idleness_.add(client, respondent, window);
}

void Screen::remove_respondent(ClientId client) {
  const std::lock_guard lock(mutex_);
  idleness_.remove(client);
  changed_.notify_all();
}

void Screen::note_answer(ClientId client, Question question) {
  const std::lock_guard lock(mutex_);
  idleness_.note_answer(client, question);
  changed_.notify_all();
}

Question Screen::begin_wait() {
  const std::lock_guard lock(mutex_);
  return idleness_.begin();
}

// Every event is posted under this lock, so all the applications are idle at one instant.
Idleness::Obstacle Screen::wait_until_idle(WindowId only, Question since, milliseconds patience) {
  Idleness::Obstacle obstacle;
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, patience, [&] {
    obstacle = idleness_.obstacle_to_idle(only, since);
    return !obstacle;
  });
  return obstacle;
}

Idleness::Obstacle Screen::tick(Question since, milliseconds patience, bool insists) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, patience, [&] { return !idleness_.obstacle_to_tick(since, false); });
  Idleness::Obstacle obstacle = idleness_.obstacle_to_tick(since, insists);
  if (obstacle && !insists) return obstacle;
  clock_.tick();
  for (auto& [id, window] : stack_.windows()) {
    window.got_frame = std::exchange(window.wants_frame, false) && !window.closed;
    if (window.got_frame) window.send({.kind = Event::Kind::frame});
  }
  changed_.notify_all();
  return obstacle;
}

}  // namespace trapeze::daemon
