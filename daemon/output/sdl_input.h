#pragma once

#include <trapeze/event.h>

#include <SDL.h>

#include <optional>

namespace trapeze::daemon {

/// Input in one of the daemon's windows on the desktop, with its position in that window.
struct SdlInput {
  Uint32 window = 0;  ///< SDL's id.
  Event event;
};

/// Nothing for an event that is not from the pointer or the keyboard.
std::optional<SdlInput> translate(const SDL_Event& event);

}  // namespace trapeze::daemon
