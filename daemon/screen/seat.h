#pragma once

#include <optional>
#include <set>
#include <string>

#include "screen/window_stack.h"

namespace trapeze::daemon {

/// One user's pointer and keyboard. It gives each piece of input to the one window that it is meant
/// for, or turns it into a move, a resize or a close.
class Seat {
 public:
  explicit Seat(WindowStack& stack) : stack_(stack) {}

  /// Takes input whose position is on the screen or, given a `target` that shows, in that window.
  void handle(Event input, Window* target);

  /// The sides that a drag moves, or would move from where the pointer is.
  Sides grip() const { return grip_; }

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

  void point(const Event& input, WindowStack::Hit hit, bool named);
  void drag(Grab& grab, const Event& input, const WindowStack::Hit& hit);
  void hover(const Window* window);
  void type(const Event& input);
  bool takes_shortcut(const Event& input);

  WindowStack& stack_;
  std::optional<Grab> grab_;
  WindowId hovered_ = WindowId::none;
  Sides grip_;
  WindowId typist_ = WindowId::none;  // The window that has seen `keys_` go down.
  std::set<std::string> keys_;
  bool muted_ = false;  // Whether the key that repeats went down in another.
};

}  // namespace trapeze::daemon
