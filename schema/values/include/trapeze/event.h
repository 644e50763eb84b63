#pragma once

#include <trapeze/geometry.h>
#include <trapeze/operand.h>

#include <chrono>
#include <cstdint>
#include <string>

namespace trapeze {

/// A button of the pointer.
enum class Button : std::uint8_t { none, left, middle, right, back, forward };

/// The modifier keys that are held.
struct Modifiers {
  bool shift = false;
  bool control = false;
  bool alt = false;
  bool super = false;

  friend constexpr bool operator==(Modifiers, Modifiers) = default;
};

/// Something that happened to a window. Each kind names the fields that it fills. Later versions
/// may add kinds, so ignore those that you do not know.
struct Event {
  enum class Kind : std::uint8_t {
    pointer_move,   ///< `position`, `modifiers`. Beyond the window too, while a button is held.
    pointer_leave,  ///< The pointer is no longer over the window.
    button_down,    ///< `button`, `position`, `modifiers`.
    button_up,      ///< The same, to the window that got the `button_down`.
    wheel,          ///< `scroll`, `position`, `modifiers`.
    key_down,       ///< `key`, `modifiers`, `repeat`.
    key_up,         ///< `key`, `modifiers`.
    text,           ///< `text`.
    focus_in,       ///< Keys and text now come here.
    focus_out,      ///< They no longer do, and all keys count as released.
    resize,         ///< The user wants `size`. Answer with `Window::resize` and a new frame.
    frame,          ///< It is time to draw the frame that `Window::request_frame` asked about.
    close_request,  ///< The user wants to close a window that has `confirms_close`.
    close,          ///< The window has gone from the screen for good. Its surface remains.
  };

  Kind kind = Kind::pointer_move;
  SurfaceId window = SurfaceId::none;  ///< Equals `Window::id`.
  std::chrono::microseconds time{};    ///< On a steady clock that started with the daemon.

  Point position;  ///< From the top left corner of the window's content.
  Button button = Button::none;
  Point scroll;  ///< In notches of a wheel, to the right and down.
  Modifiers modifiers;
  /// What the key types with no modifier, such as `a` or `/`, or its name in lower case with
  /// hyphens, such as `enter`, `space`, `page-up` or `f1`.
  std::string key;
  bool repeat = false;  ///< The key was already down.
  std::string text;     ///< What was typed, in UTF-8 with no control characters.
  Size size;

  friend bool operator==(const Event&, const Event&) = default;
};

}  // namespace trapeze
