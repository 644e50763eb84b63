#pragma once

#include <trapeze/geometry.h>

#include <SDL.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

#include "output/wayland.h"

namespace trapeze::daemon {

using SdlWindow = std::unique_ptr<SDL_Window, void (*)(SDL_Window*)>;

/// `flags` are SDL's. Holds nothing if the desktop refuses, and `SDL_GetError` then says why.
inline SdlWindow open_window(const char* title, std::optional<Offset> position, Size size,
                             Uint32 flags) {
  const Offset at = position.value_or(Offset{SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED});
  return {SDL_CreateWindow(title, at.x, at.y, size.width, size.height,
                           flags | SDL_WINDOW_ALLOW_HIGHDPI),
          wayland::destroy_window};
}

/// SDL measures windows and the pointer in the desktop's units. This is the pixels in one.
inline double density_of(SDL_Window* window) {
  Size units;
  Size pixels;
  SDL_GetWindowSize(window, &units.width, &units.height);
  SDL_GetWindowSizeInPixels(window, &pixels.width, &pixels.height);
  // Wayland's scales are in 120ths, and a window's pixels are rounded.
  return std::max(std::round(120.0 * pixels.width / units.width), 1.0) / 120;
}

/// Rounded up.
inline Size scaled(Size size, double factor) {
  const auto side = [&](int length) { return static_cast<int>(std::ceil(length * factor - 1e-9)); };
  return {side(size.width), side(size.height)};
}

}  // namespace trapeze::daemon
