#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "screen/window_stack.h"

namespace trapeze::daemon {

/// One user's pointer, keyboard and fingers. It gives each piece of input to the one window that it
/// is meant for, or turns it into a move, a resize or a close.
class Seat {
 public:
  /// In a kiosk, no input closes, moves or switches windows.
  Seat(WindowStack& stack, bool is_kiosk) : stack_(stack), is_kiosk_(is_kiosk) {}

  /// Takes input whose position is on the screen or, given a `target` that shows, in that window.
  void handle(Event input, Window* target, Clock::time_point now);

  /// Says whether the desktop that shows the screen sends it the keys.
  void set_host_focus(bool has_focus);

  /// Whether the user is working in that client now. Only then may it copy or paste.
  bool is_at_work_in(ClientId client, Clock::time_point now) const;

  /// The shape that the pointer has where it is.
  std::shared_ptr<const Cursor> cursor();
  SeatInfo describe() const;

 private:
  /// From the first button down until the last is up, the pointer belongs to one part of one
  /// window.
  struct Grab {
    WindowId window;
    Part part;
    Offset start;
    Box content;  ///< At the start.
    Size asked;   ///< For, most recently.
    std::set<Button> buttons;
    bool named = false;  ///< Whether its input names the window, and so ends with the window.
  };

  struct Click {
    WindowId window = WindowId::none;
    Button button = Button::none;
    Point position;
    Clock::time_point time;
    int count = 0;
  };

  struct Press {
    ClientId client;
    Clock::time_point time;
  };

  void note(const Event& input, const Window* target);
  void handle_pointer(Event input, Window* target);
  void count_click(const Event& input, const Window* window);
  void point(const Event& input, WindowStack::Hit hit, bool named);
  void drag(Grab& grab, const Event& input, const WindowStack::Hit& hit);
  void drag_title(const Grab& grab, Window& window, Offset moved);
  void hover(const Window* window);
  void handle_touch(Event input, Window* target);
  void handle_keyboard(const Event& input, Window* target);
  void type(const Event& input);
  bool takes_escape(const Event& input);
  bool takes_shortcut(const Event& input);
  void deliver(Event input, const Window& window);

  WindowStack& stack_;
  const bool is_kiosk_;
  Clock::time_point now_;  // Of the input in hand.
  bool has_host_focus_ = true;
  std::optional<Press> last_press_;

  SeatInfo info_;
  std::set<Button> buttons_;

  std::optional<Grab> grab_;
  WindowId hovered_ = WindowId::none;
  Sides grip_;  // That a drag moves, or would move from where the pointer is.
  Click click_;

  std::map<std::uint32_t, WindowId> fingers_;
  std::optional<std::uint32_t> pointing_finger_;  // The one that stands in for the pointer.

  WindowId key_window_ = WindowId::none;  // The window that has seen `keys_` go down.
  std::set<std::string> keys_;
  bool muted_ = false;  // Whether the key that repeats went down in another.
};

}  // namespace trapeze::daemon
