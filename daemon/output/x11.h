#pragma once

#include <SDL.h>

/// Any program on an X desktop may destroy another's window. SDL does not report that, and Xlib
/// ends the process at the next use of the window. On another desktop these calls do nothing.
namespace trapeze::daemon::x11 {

/// Makes errors from the X server harmless, and has SDL pass on its events.
void outlive_windows();

/// The socket to the server, or -1.
int descriptor_of(SDL_Window* window);

/// Returns once the server has handled all that was sent to it.
void wait_for_server(SDL_Window* window);

bool destroys(const SDL_Event& event, SDL_Window* window);

}  // namespace trapeze::daemon::x11
