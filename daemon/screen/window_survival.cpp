// What becomes of a window while its client is away, and when that returns.

#include "screen/window_stack.h"

#include <utility>

namespace trapeze::daemon {

std::vector<ArrangedWindow> WindowStack::arrangement_of(ClientId client) const {
  std::vector<ArrangedWindow> own;
  for (const Window* window : stack_) {
    if (window->owner.client != client || window->is_anchored()) continue;
    const bool is_normal = window->state == WindowState::normal;
    own.push_back({window->surface,
                   is_normal ? window->content : window->normal_content.value_or(Box{}),
                   window->state});
  }
  return own;
}

void WindowStack::set_stale(ClientId client, bool is_stale) {
  for (auto& [id, window] : windows_) {
    if (window.owner.client != client || std::exchange(window.is_stale, is_stale) == is_stale)
      continue;
    damage_all_of(window);
    window.damage.add(Box::of(window.content.size()));
  }
}

void WindowStack::orphan(ClientId client) {
  set_stale(client, true);
  for (auto& [id, window] : windows_) {
    if (window.owner.client == client) window.owner.events = nullptr;
  }
  for (auto& [id, window] : windows_) {
    if (window.owner.client == client && window.role == WindowRole::popup)
      close(window, Closer::display);
  }
}

void WindowStack::restore(Window& window, const ArrangedWindow& saved) {
  window.is_restored = true;
  if (saved.is_closed) {
    // Its owner knows that already.
    EventSink* const events = std::exchange(window.owner.events, nullptr);
    close(window, Closer::display);
    window.owner.events = events;
  } else if (window.closed) {
    window.send({.kind = Event::Kind::close, .closer = window.closer});
  } else if (window.shows()) {
    if (focus_ == &window) window.send({.kind = Event::Kind::focus_in});
    if (window.unanswered_resize) window.send(*window.unanswered_resize);
    window.tell_of_rearrangement();
  } else if (window.is_free() && !saved.content.empty()) {
    const bool was_moved = std::exchange(window.has_position, true);
    window.content =
        was_moved ? Box::of(saved.content.size(), window.content.origin()) : saved.content;
    bring_into_view(window);
    if (saved.state != WindowState::normal && window.role == WindowRole::toplevel)
      set_state(window, saved.state);
  }
}

}  // namespace trapeze::daemon
