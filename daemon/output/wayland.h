#pragma once

#include <SDL.h>

#include <memory>
#include <optional>
#include <vector>

#include "output/keyboard.h"
#include "output/presenter.h"

struct wl_display;

/// What SDL 2 does not do on a Wayland desktop.
namespace trapeze::daemon::wayland {

/// Before 2.28, SDL crashes on a desktop that has no seat: no keyboard and no pointer at all.
bool would_crash_sdl();

/// Whether SDL has chosen Wayland.
bool is_desktop();

/// `SDL_DestroyWindow`, on any desktop, and the end of what that leaves behind on this one.
void destroy_window(SDL_Window* window);

/// SDL's connection to the desktop. Null on another desktop.
wl_display* display_of(SDL_Window* window);

/// While the result lives, the desktop's own account of the keyboard joins SDL's events.
std::shared_ptr<void> watch_keyboard(wl_display* display);
std::optional<HostKeys> keys_in(const SDL_Event& event);

/// Presents through shared memory. SDL's own window surface needs OpenGL here.
std::unique_ptr<Presenter> make_presenter(SDL_Window* window);

}  // namespace trapeze::daemon::wayland
