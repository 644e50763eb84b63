#pragma once

#include <compositor/backend.h>
#include <trapeze/display_info.h>
#include <trapeze/event.h>
#include <values/window.h>

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "screen/damage.h"
#include "screen/display_clock.h"

namespace trapeze::daemon {

/// Where the events of one client's windows go. It must not wait, nor call the screen.
class EventSink {
 public:
  virtual ~EventSink() = default;
  virtual void post(const Event& event) = 0;
  /// One of the windows has another place, rank or state.
  virtual void note_rearrangement() {}
};

struct Style : WindowStyle {
  std::unique_ptr<compositor::PixelBuffer> label;  ///< The title's coverage, if the client sent it.
};

struct Icon {
  Image image;                                      ///< For the desktop.
  std::unique_ptr<compositor::PixelBuffer> buffer;  ///< The same, for a title bar.
};

/// A window as it looks at one instant. What it points to does not change while it is being read.
struct WindowSnapshot {
  WindowId id = WindowId::none;
  Box content;  ///< On the screen.
  std::shared_ptr<const Style> style = std::make_shared<Style>();
  /// Of the content's size, unless a layout cuts that short. None while hidden.
  std::shared_ptr<const compositor::PixelBuffer> frame;
  std::shared_ptr<const Icon> icon;
  Damage damage;  ///< Of the frame, since the output last looked.
  std::uint64_t frames = 0;

  WindowRole role = WindowRole::toplevel;
  WindowId parent_id = WindowId::none;
  WindowState state = WindowState::normal;
  bool is_active = false;    ///< Whether it has the focus, or one of its popups has.
  bool is_pinned = false;    ///< Whether a layout says where it is.
  bool is_stale = false;     ///< Whether its client is silent or away.
  bool is_restored = false;  ///< Whether it was on a screen before, and so is no news to the user.

  /// Whether it lies against an anchor.
  bool is_anchored() const { return role == WindowRole::popup || role == WindowRole::tooltip; }
  /// Whether the user and its client may say where it is.
  bool is_free() const { return !is_anchored() && !is_pinned && state == WindowState::normal; }
};

/// The sides of a window that a resize moves.
struct Sides {
  bool left = false;
  bool top = false;
  bool right = false;
  bool bottom = false;

  friend constexpr bool operator==(Sides, Sides) = default;
};

/// Whose a window is.
struct Owner {
  ClientId client = ClientId::none;
  std::string name;  ///< That the client's socket or token proves. It may have a place in a layout.
  EventSink* events = nullptr;  ///< Null while the client is away.
  bool survives = false;        ///< Whether the client outlives its connection.
};

/// All that the screen knows of a window.
struct Window : WindowSnapshot {
  Owner owner;
  SurfaceId surface = SurfaceId::none;
  Window* parent = nullptr;  ///< Null for a toplevel, and once it is closed.
  std::shared_ptr<const Cursor> cursor;
  Box caret;
  std::optional<Box> normal_content;  ///< To go back to, from another state.
  bool has_position = false;
  Closer closer = Closer::user;
  bool closed = false;  ///< It stays known until its client lets go of it.
  Sides dragged;        ///< The other sides stay put when a frame of another size comes.
  std::optional<Clock::time_point> asked_to_close;
  std::optional<Event> unanswered_resize;  ///< A client that returns may have missed it.

  /// How far a request for a `frame` event has come.
  bool wants_frame = false;
  bool frame_is_due = false;
  bool got_frame = false;  ///< At the last tick of a manual clock.

  bool shows() const { return frame != nullptr; }

  /// Whether it is `other`, or a descendant of that.
  bool belongs_to(const Window& other) const {
    return this == &other || (parent != nullptr && parent->belongs_to(other));
  }
  /// Itself, unless it is anchored: then the window that its menus start from.
  const Window& base() const { return is_anchored() && parent != nullptr ? parent->base() : *this; }

  /// Addresses an event to this window, and posts it.
  void send(Event event) const {
    event.window = surface;
    if (owner.events != nullptr) owner.events->post(event);
  }
  void tell_of_rearrangement() const {
    if (owner.survives && owner.events != nullptr && !is_anchored())
      owner.events->note_rearrangement();
  }
};

}  // namespace trapeze::daemon
