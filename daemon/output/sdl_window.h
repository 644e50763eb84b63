#pragma once

#include <trapeze/geometry.h>

#include <SDL.h>

#include <memory>
#include <optional>

namespace trapeze::daemon {

using SdlWindow = std::unique_ptr<SDL_Window, void (*)(SDL_Window*)>;

/// `flags` are SDL's. Holds nothing if the desktop refuses, and `SDL_GetError` then says why.
inline SdlWindow open_window(const char* title, std::optional<Offset> position, Size size,
                             Uint32 flags) {
  const Offset at = position.value_or(Offset{SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED});
  return {SDL_CreateWindow(title, at.x, at.y, size.width, size.height, flags), SDL_DestroyWindow};
}

}  // namespace trapeze::daemon
