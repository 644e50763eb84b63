#pragma once

#include <trapeze/geometry.h>
#include <trapeze/operand.h>
#include <trapeze/window_kinds.h>

#include <chrono>
#include <cstddef>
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

/// Who closed a window.
enum class Closer : std::uint8_t {
  user,     ///< A daemon of release 1.0 gives no other answer.
  display,  ///< The daemon stops or cannot show it, its parent was freed, or the link broke.
};

/// Something that happened to a window. Each kind names the fields that it fills. Later versions
/// may add kinds, so ignore those that you do not know.
struct Event {
  enum class Kind : std::uint8_t {
    pointer_move,   ///< `position`, `modifiers`. Beyond the window too, while a button is held.
    pointer_leave,  ///< The pointer is no longer over the window.
    button_down,    ///< `button`, `position`, `modifiers`, `clicks`.
    button_up,      ///< The same, to the window that got the `button_down`.
    wheel,          ///< `scroll`, `position`, `modifiers`.
    key_down,       ///< `key`, `code`, `modifiers`, `repeat`.
    key_up,         ///< `key`, `code`, `modifiers`.
    text,           ///< `text`.
    focus_in,       ///< Keys and text now come here.
    focus_out,      ///< They no longer do, and all keys count as released.
    resize,  ///< The window should have `size`, in `state`. Answer with a frame of that size.
    frame,   ///< It is time to draw the frame that `Window::request_frame` asked about.
    close_request,  ///< The user wants to close a window that has `confirms_close`.
    close,       ///< `closer`. The window has gone from the screen for good. Its surface remains.
    preedit,     ///< An input method is composing `text`, with its `cursor`. Empty text ends that.
    screen,      ///< The screen has another size or scale, which `Display::screen` tells.
    touch_down,  ///< `finger`, `position`. Only for a window that has `takes_touch`.
    touch_move,  ///< The same, to the window that got the `touch_down`.
    touch_up,
    // Only a connection that reconnects has these two. They name no window.
    disconnected,  ///< The display is lost for the reason in `text`. Drawing goes on unseen.
    reconnected,   ///< The display whose address is in `text` shows the windows again.
  };

  Kind kind = Kind::pointer_move;
  SurfaceId window = SurfaceId::none;  ///< Equals `Window::id`.
  std::chrono::microseconds time{};    ///< On a steady clock that started with the daemon.

  Point position;  ///< From the top left corner of the window's content.
  Button button = Button::none;
  Point scroll;  ///< In notches to the right and down, with fractions from a touchpad.
  Modifiers modifiers;
  /// What the key types with no modifier, such as `a` or `/`, or its name in lower case with
  /// hyphens, such as `enter`, `space`, `page-up` or `f1`. A letter that is not Latin has the name
  /// that its key has on a US keyboard, so that shortcuts work in every layout.
  std::string key;
  bool repeat = false;  ///< The key was already down.
  std::string text;     ///< What was typed, in UTF-8 with no control characters.
  Size size;

  int clicks = 0;  ///< 1 for a single click, 2 for a double one, and so on.
  /// The physical key, by the name that it has on a US keyboard. Empty if that is not known.
  std::string code{};
  std::size_t cursor = 0;    ///< In bytes of `text`.
  std::uint32_t finger = 0;  ///< Tells apart the fingers that are down.
  WindowState state = WindowState::normal;
  Closer closer = Closer::user;

  friend bool operator==(const Event&, const Event&) = default;
};

}  // namespace trapeze
