#pragma once

#include <SDL.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "clipboard.h"
#include "output/keyboard.h"

/// What SDL 2 does not do on an X desktop. On another desktop these calls do nothing.
namespace trapeze::daemon::x11 {

/// Any program may destroy another's window. SDL does not report that, and Xlib ends the process at
/// the next use of the window. This makes errors harmless, and has SDL pass on the server's events.
void outlive_windows();

/// The socket to the server, or -1.
int descriptor_of(SDL_Window* window);

/// Returns once the server has handled all that was sent to it.
void wait_for_server(SDL_Window* window);

bool destroys(const SDL_Event& event, SDL_Window* window);

/// What the server's own event for a key or the pointer says of the keyboard.
std::optional<HostKeys> keys_in(const SDL_Event& event);
/// Whether a button was pressed, anywhere on the desktop.
bool is_any_press(const SDL_Event& event);

/// Names the application that the window belongs to.
void set_class(SDL_Window* window, const std::string& name);
/// The pointer passes through the rest of the window. Null for all of it.
void set_input_region(SDL_Window* window, const std::vector<Box>* region);
/// Asks the window manager not to focus it when it shows.
void ask_for_no_focus(SDL_Window* window);
/// With no window manager, SDL would give the window the keyboard.
void show_without_focus(SDL_Window* window);

/// Joined to the server's CLIPBOARD selection. Null if there is no such server.
std::unique_ptr<Clipboard> make_clipboard();

}  // namespace trapeze::daemon::x11
