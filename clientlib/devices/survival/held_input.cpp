#include "held_input.h"

#include <algorithm>
#include <optional>

namespace trapeze::display {
namespace {

using enum Event::Kind;

/// The event that ends what `event` begins or continues.
std::optional<Event> release_of(Event event) {
  const auto as = [&](Event::Kind kind) {
    event.kind = kind;
    event.repeat = false;
    event.modifiers = {};
    return event;
  };
  switch (event.kind) {
    case pointer_move:
      return Event{pointer_leave, event.window};
    case button_down:
      return as(button_up);
    case key_down:
      return as(key_up);
    case touch_down:
    case touch_move:
      return as(touch_up);
    case focus_in:
      return as(focus_out);
    case preedit:
      return event.text.empty() ? std::nullopt : std::optional(Event{preedit, event.window});
    default:
      return std::nullopt;
  }
}

bool ends(const Event& event, const Event& release) {
  if (event.window != release.window) return false;
  if (event.kind == close || (event.kind == focus_out && release.kind == key_up)) return true;
  return event.kind == release.kind && event.key == release.key && event.button == release.button &&
         event.finger == release.finger;
}

}  // namespace

void HeldInput::note(const Event& event) {
  const std::optional<Event> release = release_of(event);
  std::erase_if(releases_,
                [&](const Event& held) { return ends(release ? *release : event, held); });
  // More than a user can hold comes from a daemon that is not to be believed.
  constexpr std::size_t kMost = 1024;
  if (release && releases_.size() < kMost) releases_.push_back(*release);
  for (Event& held : releases_) {
    if (event.kind == pointer_move && held.kind == button_up && held.window == event.window)
      held.position = event.position;
  }
}

std::vector<Event> HeldInput::releases() const {
  std::vector<Event> all = releases_;
  std::stable_partition(all.begin(), all.end(),
                        [](const Event& event) { return event.kind != focus_out; });
  return all;
}

}  // namespace trapeze::display
