#pragma once

#include <SDL.h>

#include <memory>

#include "output/presenter.h"

namespace trapeze::daemon {

/// Presents through SDL's window surface, which needs no OpenGL and never waits for the monitor.
std::unique_ptr<Presenter> make_plain_presenter(SDL_Window* window);

}  // namespace trapeze::daemon
