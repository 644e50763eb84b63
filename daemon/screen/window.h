#pragma once

#include <compositor/backend.h>
#include <trapeze/display_info.h>
#include <trapeze/event.h>

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "screen/damage.h"

namespace trapeze::daemon {

using Clock = std::chrono::steady_clock;

/// Where the events of one client's windows go. It must not wait, nor call the screen.
class EventSink {
 public:
  virtual ~EventSink() = default;
  virtual void post(const Event& event) = 0;
};

/// What a client has asked its window to be like.
struct Style {
  std::string title;                               ///< Inert text. A window with none is bare.
  std::unique_ptr<compositor::PixelBuffer> label;  ///< The title's coverage, if the client sent it.
  bool resizable = false;
  Size least_size;
  bool confirms_close = false;
};

/// A window as it looks at one instant. What it points to does not change while it is being read.
struct WindowSnapshot {
  WindowId id = WindowId::none;
  Box content;  ///< On the screen.
  std::shared_ptr<const Style> style = std::make_shared<Style>();
  std::shared_ptr<const compositor::PixelBuffer>
      frame;  ///< Of the content's size. None while hidden.
  bool focused = false;
  Damage damage;  ///< Of the frame, since the output last looked.
};

/// The sides of a window that a resize moves.
struct Sides {
  bool left = false;
  bool top = false;
  bool right = false;
  bool bottom = false;

  friend constexpr bool operator==(Sides, Sides) = default;
};

/// All that the screen knows of a window.
struct Window : WindowSnapshot {
  ClientId client = ClientId::none;
  SurfaceId surface = SurfaceId::none;
  EventSink* owner = nullptr;

  std::uint64_t frames = 0;
  bool placed = false;  ///< Whether it has a position yet.
  bool closed = false;  ///< By the user. It stays known until its client lets go of it.
  Sides dragged;        ///< The other sides stay put when a frame of another size comes.
  std::optional<Clock::time_point> asked_to_close;

  /// How far a request for a `frame` event has come.
  bool wants_frame = false;
  bool frame_is_due = false;

  bool shows() const { return frame != nullptr; }

  /// Addresses an event to this window, and posts it.
  void send(Event event) const {
    event.window = surface;
    owner->post(event);
  }
};

}  // namespace trapeze::daemon
