#pragma once

#include <trapeze/event.h>

#include <SDL.h>

#include <optional>

#include "output/keyboard.h"

namespace trapeze::daemon {

/// Input in one of the daemon's windows on the desktop, with its position in that window.
struct SdlInput {
  Uint32 window = 0;  ///< SDL's id.
  Event event;
};

class InputTranslator {
 public:
  /// Nothing for an event that is not from the pointer, the keyboard or a finger.
  std::optional<SdlInput> translate(const SDL_Event& event);

  const Keyboard& keyboard() const { return keyboard_; }

 private:
  Keyboard keyboard_;
};

}  // namespace trapeze::daemon
