#pragma once

#include <compositor/gl.h>

#include "output/sdl_window.h"

namespace trapeze::daemon {

/// The context that presents in all of the daemon's windows on the desktop. For the main thread.
class DesktopGl {
 public:
  /// Has the context draw in a window, for as long as this lives. At other times it is not current,
  /// or the back end would have to bind that window again, and so wait for the desktop, in its
  /// turn.
  class Aim {
   public:
    /// With no `window`, in none that shows.
    explicit Aim(const DesktopGl& gl, SDL_Window* window = nullptr);
    Aim(const Aim&) = delete;
    Aim& operator=(const Aim&) = delete;
    ~Aim() { SDL_GL_MakeCurrent(nullptr, nullptr); }
  };

  /// Throws an `Error` if the desktop has no OpenGL 3.3.
  explicit DesktopGl(bool for_drawing_too);

  /// A context that shares its textures with this one, and that any thread can take. It needs
  /// `for_drawing_too`, and must go before this does.
  std::unique_ptr<compositor::GlContext> make_drawing_context() const;

 private:
  SdlWindow unseen_;  // SDL makes no context without a window.
  std::unique_ptr<void, void (*)(SDL_GLContext)> context_;
};

}  // namespace trapeze::daemon
