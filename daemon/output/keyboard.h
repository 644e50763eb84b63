#pragma once

#include <trapeze/event.h>

#include <SDL.h>

#include <cstdint>
#include <optional>

namespace trapeze::daemon {

/// What the desktop's own keymap says. SDL 2 derives modifiers from the positions of keys, so it
/// takes AltGr for Alt, and misses a Caps Lock that is mapped to Control.
struct HostKeys {
  std::optional<Modifiers> modifiers;  ///< Before the key below, on X11.
  /// The key that SDL is about to report, as Linux numbers it, and its symbol with no modifier.
  std::uint32_t number = 0;
  std::uint32_t symbol = 0;
};

/// Names keys, and follows the modifiers.
class Keyboard {
 public:
  /// For each of the desktop's own events, which come just before SDL's.
  void note(const HostKeys& keys);

  Event translate(const SDL_KeyboardEvent& event);
  Modifiers modifiers() const { return held_; }
  /// The nested screen's stand-in for Alt, which the desktop keeps for itself.
  bool holds_right_control() const { return holds_right_control_; }

 private:
  HostKeys host_;
  Modifiers held_;
  bool holds_right_control_ = false;
};

}  // namespace trapeze::daemon
