#pragma once

#include "output/desktop_gl.h"
#include "output/presenter.h"

namespace trapeze::daemon {

/// Presents through OpenGL, and reads nothing back from a back end whose context is of `gl`.
std::unique_ptr<Presenter> make_gl_presenter(const DesktopGl& gl, SDL_Window* window);

}  // namespace trapeze::daemon
