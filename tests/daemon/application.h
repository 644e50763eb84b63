#pragma once

#include <algorithm>
#include <vector>

#include "daemon/fixture.h"

namespace trapeze::test {

/// A client with one red window, which shows.
struct Application {
  Application(const std::string& address, Size extent, const WindowOptions& options = {})
      : display(connect(address)), window(open(extent, options)) {}

  Window open(Size extent, const WindowOptions& options) const {
    Window made(display, extent, options);
    show(made);
    return made;
  }
  Window open(WindowRole role, const Window& parent, Size extent, const Rect& anchor = {},
              PopupSide side = PopupSide::corner) const {
    return open(extent, {.role = role, .parent = parent.id(), .anchor = anchor, .side = side});
  }
  void show(const Window& own, Color color = kRed) const {
    fill(own, color);
    own.present();
    display->sync();
  }

  /// All of that kind since the last call. Those of other kinds are dropped.
  std::vector<Event> take(Event::Kind kind) const {
    display->sync();
    std::vector<Event> found;
    while (const auto event = display->poll_event()) {
      if (event->kind == kind) found.push_back(*event);
    }
    return found;
  }
  /// The windows that got them.
  std::vector<SurfaceId> windows_with(Event::Kind kind) const {
    std::vector<SurfaceId> ids;
    for (const Event& event : take(kind)) ids.push_back(event.window);
    return ids;
  }

  std::shared_ptr<Display> display;
  Window window;
};

inline void click(Control& control, Point at, Button button = Button::left) {
  for (const Event::Kind kind : {Event::Kind::button_down, Event::Kind::button_up})
    control.inject({.kind = kind, .position = at, .button = button});
}

inline void press(Control& control, const std::string& key, Modifiers held = {}) {
  for (const Event::Kind kind : {Event::Kind::key_down, Event::Kind::key_up})
    control.inject({.kind = kind, .modifiers = held, .key = key});
}

inline Box content_of(const WindowInfo& window) {
  return Box::of(window.size, window.position);
}

}  // namespace trapeze::test
