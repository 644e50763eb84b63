#pragma once

#include <SDL.h>

#include <memory>

#include "output/presenter.h"

struct wl_display;

/// What SDL 2 does not do on a Wayland desktop.
namespace trapeze::daemon::wayland {

/// Before 2.28, SDL crashes on a desktop that has no seat: no keyboard and no pointer at all.
bool would_crash_sdl();

/// Whether SDL has chosen Wayland.
bool is_desktop();

/// SDL's connection to the desktop. Null on another desktop.
wl_display* display_of(SDL_Window* window);

/// Presents through shared memory. SDL's own window surface needs OpenGL here.
std::unique_ptr<Presenter> make_presenter(SDL_Window* window);

}  // namespace trapeze::daemon::wayland
