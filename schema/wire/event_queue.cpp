#include <wire/event_queue.h>

#include <fmt/core.h>

#include <algorithm>

namespace trapeze::wire {
namespace {

bool supersedes(const Event& event, const Event& earlier) {
  using enum Event::Kind;
  return event.kind == earlier.kind && event.window == earlier.window &&
         event.modifiers == earlier.modifiers && event.finger == earlier.finger &&
         (event.kind == pointer_move || event.kind == wheel || event.kind == resize ||
          event.kind == frame || event.kind == preedit || event.kind == screen ||
          event.kind == touch_move);
}

/// Whether `event` takes the focus back to where it was two events ago, in the same window. Other
/// applications can cause any number of these, by opening and closing windows.
bool flickers(const Event& event, const std::deque<Event>& earlier) {
  using enum Event::Kind;
  const auto changes_focus = [&](const Event& other) {
    return other.window == event.window && (other.kind == focus_in || other.kind == focus_out);
  };
  // The first changes stay, so that the application still learns that its keys were released.
  constexpr int kKept = 3;
  return changes_focus(event) && earlier.size() >= kKept &&
         std::all_of(earlier.end() - kKept, earlier.end(), changes_focus) &&
         event.kind != earlier.back().kind;
}

}  // namespace

void EventQueue::push(const Event& event) {
  if (!events_.empty() && supersedes(event, events_.back())) {
    const Point scrolled = events_.back().scroll;
    events_.back() = event;
    events_.back().scroll = scrolled + event.scroll;
  } else if (flickers(event, events_)) {
    events_.pop_back();
  } else if (events_.size() < quota_ || event.kind == Event::Kind::close) {
    events_.push_back(event);
  } else {
    lost_ = true;
  }
  update_wakeup();
}

void EventQueue::note_loss() {
  lost_ = true;
  update_wakeup();
}

std::optional<std::string> EventQueue::take_loss() {
  if (!std::exchange(lost_, false)) return std::nullopt;
  update_wakeup();
  return fmt::format("some were dropped, past the client's quota of {} queued events", quota_);
}

std::optional<Event> EventQueue::pop() {
  if (events_.empty()) return std::nullopt;
  Event oldest = std::move(events_.front());
  events_.pop_front();
  update_wakeup();
  return oldest;
}

void EventQueue::hold_wakeup(bool held) {
  held_ = held;
  update_wakeup();
}

}  // namespace trapeze::wire
